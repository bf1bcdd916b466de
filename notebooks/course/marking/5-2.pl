% Marks exercise 2 of lesson 5: the light stops the tractor just when it would be trapped.
bad_moment(T) :- holdsAt(angle(90), T), crossing_time(C), holdsAt(angle(A), T + C), A #< 45.

mistake('The tractor is trapped', T) :- arrival(T), trapped.
mistake('The light is red for nothing', T) :- arrival(T), red(T), not bad_moment(T).
