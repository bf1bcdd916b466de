% Marks exercise 1 of lesson 3, at every time.
should_be_raised(T) :- 10 #< T, T #=< 25.
should_be_raised(T) :- 30 #< T, T #=< 50.

mistake('The barrier should be down', T) :- holdsAt(raised, T), not should_be_raised(T).
mistake('No event has raised the barrier', T) :- should_be_raised(T), not holdsAt(timer(_), T).
