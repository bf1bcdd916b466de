% Marks exercise 2 of lesson 1: the lamp follows its switch until the bulb blows, and is dark from then on.
#without happens(switch_on, _).
#without happens(switch_off, _).
#without happens(pull, _).
#parameter times(On, Off, Blow, Again) :-
    0 #=< On, On #< Again, 0 #=< Off, 0 #=< Blow, Off #\= On, Off #\= Again, Blow #\= On, Blow #\= Again.
happens(switch_on, T) :- times(T, _, _, _).
happens(switch_off, T) :- times(_, T, _, _).
happens(blow, T) :- times(_, _, T, _).
happens(switch_on, T) :- times(_, _, _, T).

has_blown(T) :- happens(blow, T1), T1 #< T.
left_on(T) :- happens(switch_on, T1), T1 #< T, not happensIn(switch_off, T1, T).

mistake('The lamp should be dark', T) :- holdsAt(lit, T), not left_on(T).
mistake('A blown bulb gives light', T) :- holdsAt(lit, T), has_blown(T).
mistake('The lamp should be lit', T) :- left_on(T), not has_blown(T), not holdsAt(lit, T).
