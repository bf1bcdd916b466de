% The Basic Event Calculus, after E. T. Mueller, "Commonsense Reasoning", 2nd edition, 2014.
% The can_… guards come from the heads of your rules. They pick out the events that could matter to a fluent.
% Time starts at 0, so "from -1" means "from the very start, counting events at 0".

% BEC1. An event terminates or releases F strictly between T1 and T2.
stoppedIn(T1, F, T2) :- T1 #< T, T #< T2, can_terminates(E, F), happens(E, T), terminates(E, F, T).
stoppedIn(T1, F, T2) :- T1 #< T, T #< T2, can_releases(E, F), happens(E, T), releases(E, F, T).

% BEC2. An event initiates or releases F strictly between T1 and T2.
startedIn(T1, F, T2) :- T1 #< T, T #< T2, can_initiates(E, F), happens(E, T), initiates(E, F, T).
startedIn(T1, F, T2) :- T1 #< T, T #< T2, can_releases(E, F), happens(E, T), releases(E, F, T).

% BEC3. While Control holds, F follows the trajectory that began when Control did.
holdsAt(F, T) :- can_trajectory(Control, F), holdsAt(F, T, Control).
holdsAt(F, T, Control) :-
    '$in_time'(T), can_trajectory(Control, F), can_initiates(E, Control), 0 #=< T1, T1 #< T,
    happens(E, T1), initiates(E, Control, T1), trajectory(Control, T1, F, T), not stoppedIn(T1, Control, T).
holdsAt(F, T, Control) :-
    '$in_time'(T), can_trajectory(Control, F),
    initiallyP(Control), trajectory(Control, 0, F, T), not stoppedIn(-1, Control, T).

% BEC4. What holds at first goes on holding until it is stopped.
holdsAt(F, T) :- '$in_time'(T), initiallyP(F), not stoppedIn(-1, F, T).

% BEC5. What is false at first stays false until it is started.
-holdsAt(F, T) :- '$in_time'(T), initiallyN(F), not startedIn(-1, F, T).

% BEC6. What an event initiates holds from then on, until it is stopped.
holdsAt(F, T) :-
    '$in_time'(T), can_initiates(E, F), 0 #=< T1, T1 #< T,
    happens(E, T1), initiates(E, F, T1), not stoppedIn(T1, F, T).

% BEC7. What an event terminates is false from then on, until it is started.
-holdsAt(F, T) :-
    '$in_time'(T), can_terminates(E, F), 0 #=< T1, T1 #< T,
    happens(E, T1), terminates(E, F, T1), not '$initiated'(F, T1), not startedIn(T1, F, T).

'$initiated'(F, T) :- can_initiates(E, F), happens(E, T), initiates(E, F, T).
'$stopped'(F, T) :- can_terminates(E, F), happens(E, T), terminates(E, F, T).
'$stopped'(F, T) :- can_releases(E, F), happens(E, T), releases(E, F, T).

% F holds at T by inertia, and has done since Start.
'$since'(F, 0, T) :- '$in_time'(T), initiallyP(F), not stoppedIn(-1, F, T).
'$since'(F, Start, T) :-
    '$in_time'(T), 0 #=< Start, Start #< T, '$initiated'(F, Start),
    ( not holdsAt(F, Start) ; '$stopped'(F, Start) ), not stoppedIn(Start, F, T).

'$flowing'(F, T) :- holdsAt(F, T, _).
