% The build runs this, so that the saved bytecode covers the solver's usual paths.
#scenario plain.
#pred far(X) :: '@(X) is far'.
#abducible closed(X).
road(a, b, 2). road(b, c, 3/2). road(c, a, 4).
trip(X, Y, D) :- road(X, Y, D).
trip(X, Z, D) :- trip(X, Y, D1), road(Y, Z, D2), D #= D1 + D2, D #< 9.
far(X) :- trip(a, X, D), D #> 3, X \= a.
-far(X) :- road(a, X, _).
in(X) :- road(X, _, _), not out(X).
out(X) :- road(X, _, _), not in(X).
odd :- in(c), not odd.
late(T, X) :- T #> 1, T #=< 5, X #= 2 * T - 1.
:- in(a), in(b).
?- findall(X, far(X), List), not late(T, Y), sup(3, S), unknown(List).
?- far(X), in(b), late(T, Y).
?- closed(X), not closed(Y), not far(Y).

#scenario tank.
#include <ec>.
initiallyP(level(0)).
initiates(open, filling, T).
releases(open, level(_), T).
terminates(full, filling, T).
initiates(full, level(10), T).
trajectory(filling, T1, level(X), T2) :- holdsAt(level(X1), T1), X #= X1 + T2 - T1.
happens(open, 1).
happens(full, T) :- holdsAt(filling, T), holdsAt(level(10), T).
?- holdsAt(level(X), T).
#check holdsIn(filling, 1, 11).
#finding happens(full, 5).
#why holdsAt(level(10), 20).
#timeline.
#plot X against T :: holdsAt(level(X), T).
#report.
