% Marks exercise 1 of lesson 1: the lamp is lit just when its last event was switch_on.
#without happens(switch_on, _).
#without happens(switch_off, _).
#without happens(pull, _).
#input happens(switch_on, T).
#input happens(switch_off, T).
#input happens(power_cut, T).
#bound inputs 4.
#bound simultaneous 1.

left_on(T) :- happens(switch_on, T1), T1 #< T, not happensIn(switch_off, T1, T), not happensIn(power_cut, T1, T).

mistake('The lamp should be dark', T) :- holdsAt(lit, T), not left_on(T).
mistake('The lamp should be lit', T) :- left_on(T), not holdsAt(lit, T).
