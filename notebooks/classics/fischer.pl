% Fischer's protocol for mutual exclusion. A process that finds the lock free writes its own number there, which takes
% at most write_time. It waits at least wait_time, and enters if the number is still there.
%
% Give write_time/1 and wait_time/1 beside this file. No two processes are ever inside together exactly when
% wait_time > write_time.

#include <ec>.

process(1).
process(2).

initiallyP(idle(P)) :- process(P).
initiallyP(lock(free)).


% ---- What a process may do. A read sees the lock as it was before the writes of its instant. ----

#input happens(request(P), T) :- holdsAt(idle(P), T), holdsAt(lock(free), T).

#input happens(claim(P), T) :- holdsAt(writing(P), T).
happens(claim(P), T) :- write_time(A), holdsFor(writing(P), A, T).   % at the latest

#input happens(enter(P), T) :- has_waited(P, T), holdsAt(lock(P), T).
#input happens(give_up(P), T) :- has_waited(P, T), not holdsAt(lock(P), T).
has_waited(P, T) :- wait_time(B), holdsFor(waiting(P), D, T), D #>= B.

#input happens(leave(P), T) :- holdsAt(inside(P), T).


% ---- Where that takes it ----

step(request(P), idle(P), writing(P)).
step(claim(P), writing(P), waiting(P)).
step(enter(P), waiting(P), inside(P)).
step(give_up(P), waiting(P), idle(P)).
step(leave(P), inside(P), idle(P)).

terminates(E, From, T) :- step(E, From, _).
initiates(E, To, T) :- step(E, _, To).


% ---- The lock. Of the writes at one instant, the highest number stays. ----

writes(claim(P), P, T) :- not (happens(claim(Q), T), Q #> P).
writes(leave(_), free, T) :- not happens(claim(_), T).

initiates(E, lock(New), T) :- writes(E, New, T).
terminates(E, lock(Old), T) :- writes(E, New, T), holdsAt(lock(Old), T), Old \= New.


% ---- What must not be ----

both_inside(T) :- holdsAt(inside(P), T), holdsAt(inside(Q), T), P #< Q.
