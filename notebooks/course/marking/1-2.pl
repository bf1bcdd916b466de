% Marks exercise 2 of lesson 1: the lamp follows its switch until the bulb blows, and is dark from then on.
#without happens(switch_on, _).
#without happens(switch_off, _).
#without happens(pull, _).
#input happens(switch_on, T).
#input happens(switch_off, T).
#input happens(blow, T).
#bound inputs 4.
#bound simultaneous 1.

has_blown(T) :- happens(blow, T1), T1 #< T.
left_on(T) :- happens(switch_on, T1), T1 #< T, not happensIn(switch_off, T1, T).

mistake('The lamp should be dark', T) :- holdsAt(lit, T), not left_on(T).
mistake('A blown bulb gives light', T) :- holdsAt(lit, T), has_blown(T).
mistake('The lamp should be lit', T) :- left_on(T), not has_blown(T), not holdsAt(lit, T).
