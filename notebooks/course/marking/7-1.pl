% Marks exercise 1 of lesson 7: start does nothing from lock until unlock, and otherwise works as before.
#input happens(lock, T).
#input happens(unlock, T).
#bound inputs 4.
#bound simultaneous 1.

left_locked(T) :- happens(lock, T1), T1 #< T, not happensIn(unlock, T1, T).

mistake('The oven starts though it is locked', T) :- happens(heat_on, T), left_locked(T).
mistake('The oven should start', T) :-
    happens(start, T), not holdsAt(door_open, T), not holdsAt(heating, T), not left_locked(T),
    not happens(heat_on, T).
