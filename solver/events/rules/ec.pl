% The Event Calculus by a forward sweep. holdsAt/2 and happens/2 are look-ups in the timeline that the sweep builds.

% F holds at T by a trajectory that Control started.
holdsAt(F, T, Control) :- '$carried'(F, T, Control).

% What is not known to hold does not.
-holdsAt(F, T) :- not_holdsAt(F, T).

% An event terminates or releases F strictly between T1 and T2.
stoppedIn(T1, F, T2) :- T1 #< T, T #< T2, can_terminates(E, F), happens(E, T), terminates(E, F, T).
stoppedIn(T1, F, T2) :- T1 #< T, T #< T2, can_releases(E, F), happens(E, T), releases(E, F, T).

% An event initiates or releases F strictly between T1 and T2.
startedIn(T1, F, T2) :- T1 #< T, T #< T2, can_initiates(E, F), happens(E, T), initiates(E, F, T).
startedIn(T1, F, T2) :- T1 #< T, T #< T2, can_releases(E, F), happens(E, T), releases(E, F, T).

% F does not hold just before T, and holds at T or just after. The start and the horizon make no edge.
becomes(F, T) :- '$edge'(F, T), '$at'(F, T), not '$was'(F, T).
becomes(F, T) :- '$edge'(F, T), '$after'(F, T), not '$was'(F, T), not '$at'(F, T).

% F holds just before T, and not both at T and just after.
ceases(F, T) :- '$edge'(F, T), '$was'(F, T), not ('$at'(F, T), '$stays'(F, T)).

'$was'(F, T) :- '$before'(F, T).
'$was'(F, 0) :- '$at'(F, 0).
'$stays'(F, T) :- '$after'(F, T).
'$stays'(_, T) :- max_time(T).

% A look-up that names no fluent or event does not find those that sentences keep for themselves.
'$any_derived'(F, T) :- '$derived'(F, T), '$public'(F).
'$any_fires'(E, T) :- '$fires'(E, T), '$public'(E).

% A rule for E applies at the instant being swept, and has not applied all along since it last fired.
'$fires'(E, T) :- '$trigger'(E, T, Rule), '$fresh'(E, Rule).

% A trajectory that reads the timeline past its own start, or is not linear, is worked out at each look-up.
'$along'(F, T, Control, Start) :- trajectory(Control, Start, F, T).

% Everything that the sweep calls. When one of these changes, the timeline is swept again.
'$sweep' :-
    '$narrated'(E, T), '$any_fires'(E, T), initiates(E, F, T), terminates(E, F, T), releases(E, F, T),
    '$along'(F, T, F, T), initiallyP(F), max_time(T), '$domain', '$quantity'(F), '$rate'(F, T, T, _), '$input'(E, T, _).
