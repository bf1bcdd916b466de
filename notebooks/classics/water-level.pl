% The water-level monitor. The level rises at 1 while the pump is on, and falls at 2 while it is off. The monitor
% signals at 10 and at 5, and the pump follows at most `delay` later. With no input it always takes that long.
%
% With a delay of 2, the level stays from 1 to 12.

#include <ec>.

delay(2).

initiallyP(level(1)).
happens(switch(on), 0).


% ---- The monitor ----

happens(signal(off), T) :- holdsAt(pump(on), T), holdsAt(level(10), T).
happens(signal(on), T) :- holdsAt(pump(off), T), holdsAt(level(5), T).
initiates(signal(Mode), asked(Mode), T).


% ---- The pump ----

#input happens(switch(Mode), T) :- holdsAt(asked(Mode), T).
happens(switch(Mode), T) :- delay(D), holdsFor(asked(Mode), D, T).   % at the latest

terminates(switch(Mode), asked(Mode), T).
initiates(switch(Mode), pump(Mode), T).
terminates(switch(on), pump(off), T).
terminates(switch(off), pump(on), T).


% ---- The water ----

releases(switch(_), level(_), T).
trajectory(pump(on), T1, level(X), T2) :- holdsAt(level(X1), T1), X #= X1 + (T2 - T1).
trajectory(pump(off), T1, level(X), T2) :- holdsAt(level(X1), T1), X #= X1 - 2 * (T2 - T1).


% ---- What must not be ----

out_of_range(T) :- holdsAt(level(X), T), X #< 1.
out_of_range(T) :- holdsAt(level(X), T), X #> 12.
