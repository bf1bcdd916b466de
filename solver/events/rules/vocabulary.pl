% The words that <ec> and <bec> share, in terms of holdsAt/2 and happens/2.

% T is on the timeline: from 0, and up to max_time/1 if that is given.
'$in_time'(T) :- T #>= 0, not (max_time(Max), T #> Max).

% F does not hold at T, which is on the timeline.
not_holdsAt(F, T) :- '$in_time'(T), not holdsAt(F, T).

% E does not happen at T, which is on the timeline.
not_happens(E, T) :- '$in_time'(T), not happens(E, T).

% E happens strictly between T1 and T2.
happensIn(E, T1, T2) :- T1 #< T, T #< T2, happens(E, T).

% E does not happen strictly between T1 and T2.
not_happensIn(E, T1, T2) :- not happensIn(E, T1, T2).

% Nothing terminates or releases F strictly between T1 and T2.
not_stoppedIn(T1, F, T2) :- not stoppedIn(T1, F, T2).

% Nothing initiates or releases F strictly between T1 and T2.
not_startedIn(T1, F, T2) :- not startedIn(T1, F, T2).

% F holds throughout (T1, T2].
holdsIn(F, T1, T2) :- T1 #=< T2, holdsAt(F, T2), not (T1 #< T, T #< T2, not holdsAt(F, T)).

% F holds nowhere in (T1, T2].
not_holdsIn(F, T1, T2) :- T1 #=< T2, not (T1 #< T, T #=< T2, holdsAt(F, T)).

% F holds at every time after T.
holdsAfter(F, T) :- '$just_after'(F, T), not (Later #> T, not_holdsAt(F, Later)).

'$just_after'(F, T) :- Soon #> T, Soon #=< T + 1, holdsAt(F, Soon).

% F holds at no time after T.
not_holdsAfter(F, T) :- not (Later #> T, holdsAt(F, Later)).

% At T, F has held without a break for exactly D, which is more than 0.
holdsFor(F, D, T) :- D #> 0, Start #= T - D, '$since'(F, Start, T), not '$varies'(F).
holdsFor(F, D, T) :-
    D #> 0, Start #= T - D, '$varies'(F), holdsIn(F, Start, T),
    not (Start - 1 #=< Earlier, Earlier #< Start, holdsIn(F, Earlier, Start), not '$begins'(F, Start, T)),
    not (Start #< Again, Again #< T, '$begins'(F, Again, T)).

% Inertia starts to keep F at Start, perhaps anew, and nothing else makes it hold then.
'$begins'(F, Start, T) :-
    Start #< Later, Later #=< T, '$since'(F, Start, Later), not '$derived'(F, Start), not '$flowing'(F, Start).
