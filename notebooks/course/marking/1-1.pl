% Marks exercise 1 of lesson 1: the lamp is lit just when its last event was switch_on.
#without happens(switch_on, _).
#without happens(switch_off, _).
#without happens(pull, _).
#parameter times(On, Off, Cut, Again) :-
    0 #=< On, On #< Again, 0 #=< Off, 0 #=< Cut, Off #\= On, Off #\= Again, Cut #\= On, Cut #\= Again.
happens(switch_on, T) :- times(T, _, _, _).
happens(switch_off, T) :- times(_, T, _, _).
happens(power_cut, T) :- times(_, _, T, _).
happens(switch_on, T) :- times(_, _, _, T).

left_on(T) :- happens(switch_on, T1), T1 #< T, not happensIn(switch_off, T1, T), not happensIn(power_cut, T1, T).

mistake('The lamp should be dark', T) :- holdsAt(lit, T), not left_on(T).
mistake('The lamp should be lit', T) :- left_on(T), not holdsAt(lit, T).
