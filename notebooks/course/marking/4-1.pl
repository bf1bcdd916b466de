% Marks exercise 1 of lesson 4, with a third bed, and frosts at any times.
bed(peas).
#input happens(freeze, T).
#input happens(thaw, T).
#bound inputs 3.
#bound simultaneous 1.

mistake('A bed is watered during a frost', T) :- happens(water(_), T), holdsAt(frost, T).
mistake('A bed is skipped with no frost', 6) :- bed(B), B \= cacti, not holdsAt(frost, 6), not happens(water(B), 6).
