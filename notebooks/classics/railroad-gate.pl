% The railroad gate. A sensor reports a train 1,000 m before the crossing. The controller takes at most reaction_time to
% command the gate, which turns through 90 degrees at 9 a second. It must be shut while a train is within 10 m.
%
% It is, exactly when reaction_time =< 49/5. At 49/5 the gate shuts as the fastest train arrives. That counts as safe
% here, because `crossing` holds only from just after `arrive`. Give reaction_time/1 beside this file.

#include <ec>.

top_speed(50).


% ---- The trains, one at a time. A speed that may vary is a least time for the distance. ----

#input happens(approach, T) :- not holdsAt(near, T), not holdsAt(crossing, T).
#input happens(arrive, T) :- holdsFor(near, D, T), top_speed(V), V * D #>= 1000 - 10.
#input happens(depart, T) :- holdsAt(crossing, T).

initiates(approach, near, T).
terminates(arrive, near, T).
initiates(arrive, crossing, T).
terminates(depart, crossing, T).


% ---- The controller. A new report replaces a command that is still due. ----

initiates(approach, due(down), T).
terminates(approach, due(up), T).
initiates(depart, due(up), T).
terminates(depart, due(down), T).

#input happens(command(Way), T) :- holdsAt(due(Way), T).
happens(command(Way), T) :- reaction_time(Alpha), holdsFor(due(Way), Alpha, T).   % at the latest
terminates(command(Way), due(Way), T).


% ---- The gate ----

initiallyP(angle(90)).

at_end(down, T) :- holdsAt(angle(0), T).
at_end(up, T) :- holdsAt(angle(90), T).

happens(turn(Way), T) :- happens(command(Way), T), not holdsAt(turning(Way), T), not at_end(Way, T).
initiates(turn(Way), turning(Way), T).
terminates(turn(down), turning(up), T).
terminates(turn(up), turning(down), T).
releases(turn(_), angle(_), T).

trajectory(turning(down), T1, angle(X), T2) :- holdsAt(angle(X1), T1), X #= X1 - 9 * (T2 - T1).
trajectory(turning(up), T1, angle(X), T2) :- holdsAt(angle(X1), T1), X #= X1 + 9 * (T2 - T1).

happens(halt, T) :- holdsAt(turning(Way), T), at_end(Way, T), not happens(turn(_), T).
terminates(halt, turning(_), T).
initiates(halt, angle(X), T) :- holdsAt(angle(X), T).


% ---- What must not be ----

unguarded(T) :- holdsAt(crossing, T), not holdsAt(angle(0), T).
