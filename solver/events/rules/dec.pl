% The Discrete Event Calculus, after E. T. Mueller, "Commonsense Reasoning", 2nd edition, 2014.
% Each model of the book's axioms is a stable model of these rules. '$time'/1 and '$step'/2 come from max_time/1.

% DEC1. An event terminates F strictly between T1 and T2.
stoppedIn(T1, F, T2) :- T1 #< T, T #< T2, happens(E, T), terminates(E, F, T).

% DEC2. An event initiates F strictly between T1 and T2.
startedIn(T1, F, T2) :- T1 #< T, T #< T2, happens(E, T), initiates(E, F, T).

% DEC9. What an event initiates holds at the next time.
holdsAt(F, T) :- '$step'(T0, T), happens(E, T0), initiates(E, F, T0).

% DEC5. What holds goes on holding, unless it is released or terminated. By DEC6 and DEC10, nothing else starts to hold.
holdsAt(F, T) :- '$step'(T0, T), holdsAt(F, T0), not releasedAt(F, T), not '$terminated'(F, T0).

% DEC3 and DEC4. A released fluent follows its trajectories and anti-trajectories.
holdsAt(F, T) :- '$time'(T), '$carried'(F, T), releasedAt(F, T).

% Where the axioms leave a fluent open, it may hold or not.
holdsAt(F, T) :- '$time'(T), '$open'(F, T), not '$denied'(F, T), '$abducible'(holdsAt(F, T)).

% In a model, what does not hold is false.
-holdsAt(F, T) :- '$time'(T), not holdsAt(F, T).

% DEC11. What an event releases is released at the next time.
releasedAt(F, T) :- '$step'(T0, T), happens(E, T0), releases(E, F, T0).

% DEC7 and DEC12. It stays released until an event initiates or terminates it. By DEC8, nothing else is released.
releasedAt(F, T) :- '$step'(T0, T), releasedAt(F, T0), not '$initiated'(F, T0), not '$terminated'(F, T0).

% F is subject to inertia at T.
-releasedAt(F, T) :- '$time'(T), not releasedAt(F, T).

% F does not hold at T, which is on the timeline.
not_holdsAt(F, T) :- '$time'(T), not holdsAt(F, T).

% E does not happen at T, which is on the timeline.
not_happens(E, T) :- '$time'(T), not happens(E, T).

% E happens strictly between T1 and T2.
happensIn(E, T1, T2) :- T1 #< T, T #< T2, happens(E, T).

'$initiated'(F, T) :- happens(E, T), initiates(E, F, T).
'$terminated'(F, T) :- happens(E, T), terminates(E, F, T).

'$carried'(F, T) :-
    '$follows'(Control, F), '$time'(T1), T1 #< T, happens(E, T1), initiates(E, Control, T1),
    not stoppedIn(T1, Control, T), Elapsed #= T - T1, trajectory(Control, T1, F, Elapsed).
'$carried'(F, T) :-
    '$follows'(Control, F), '$time'(T1), T1 #< T, happens(E, T1), terminates(E, Control, T1),
    not startedIn(T1, Control, T), Elapsed #= T - T1, antiTrajectory(Control, T1, F, Elapsed).

% Neither inertia nor a trajectory decides F, so an observation may.
'$free'(F, 0).
'$free'(F, T) :- T #> 0, releasedAt(F, T), not '$valued'(F, T).

'$open'(F, 0) :- fluent(F), not '$pinned'(F, 0).
'$open'(F, T) :- '$finite'(F), fluent(F), releasedAt(F, T), not '$valued'(F, T).
'$open'(F, T) :- releasedAt(F, T), not '$finite'(F), not '$gapless'(F), not '$valued'(F, T), not '$pinned'(F, T).

% A trajectory gives F's quantity a value. '$same'/2 pairs two values of one quantity.
'$valued'(F, T) :- '$same'(F, G), '$carried'(G, T).

% F is one of endlessly many values, and an observation, an effect or inertia has picked one.
'$pinned'(F, T) :- '$endless'(F), '$same'(F, G), '$observed'(G, T).
'$pinned'(F, T) :- '$endless'(F), '$same'(F, G), '$step'(T0, T), holdsAt(G, T0), '$kept'(G, T0, T).
'$pinned'(F, T) :- '$endless'(F), '$same'(F, G), '$step'(T0, T), '$initiated'(G, T0).
'$kept'(F, T0, T) :- not releasedAt(F, T), not '$terminated'(F, T0).

% Choices over endlessly many values are hard to search, so a quantity gets them only if it can be left with no value.
% That is asked first, of one value that stands for the rest. If so, '$gaps' is added.
'$gapless'(F) :- '$sample'(F, _), not '$gaps'.
'$gap' :- '$sample'(_, F), '$onceReleased'(F, T), not '$valued'(F, T), not '$pinned'(F, T).
'$onceReleased'(F, T) :- releasedAt(F, T).
'$onceReleased'(F, T) :- '$step'(T0, T), '$onceReleased'(F, T0).

% What no model has. Each observation adds a clause.
'$violated' :- '$conflict'(Conflict, T).
'$conflict'(effects(F, E1, initiates, E2, terminates), T) :-
    '$step'(T, _), happens(E1, T), initiates(E1, F, T), happens(E2, T), terminates(E2, F, T).
'$conflict'(effects(F, E1, initiates, E2, releases), T) :-
    '$step'(T, _), happens(E1, T), initiates(E1, F, T), happens(E2, T), releases(E2, F, T).
'$conflict'(effects(F, E1, terminates, E2, releases), T) :-
    '$step'(T, _), happens(E1, T), terminates(E1, F, T), happens(E2, T), releases(E2, F, T).
'$conflict'(inertia(F), T) :- '$time'(T), '$carried'(F, T), not holdsAt(F, T).
'$conflict'(values(F, G), T) :- '$time'(T), '$carried'(F, T), '$same'(F, G), '$carried'(G, T), F \= G.

% No model makes this true. It has the search decide each event, so one that defeats itself is noticed.
'$conflict'(paradox(E), T) :- '$time'(T), happens(E, T), not happens(E, T).
