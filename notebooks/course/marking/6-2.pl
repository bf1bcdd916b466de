% Marks exercise 2 of lesson 6: however long its first flight, the ball is either in the air or at rest.
#parameter first_flight(D) :- D #>= 1, D #=< 10.
initiallyP(flight(D)) :- first_flight(D).

mistake('The ball rests in the air', T) :- holdsAt(resting, T), holdsAt(flight(_), T).
mistake('The ball should be resting', T) :- T #> 0, not holdsAt(flight(_), T), not holdsAt(resting, T).
