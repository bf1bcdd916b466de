% Marks exercise 1 of lesson 4, with a third bed, and a frost from any time to any other.
bed(peas).
#parameter times(Freeze, Thaw) :- 0 #=< Freeze, Freeze #< Thaw, Thaw #=< 12.
happens(freeze, T) :- times(T, _).
happens(thaw, T) :- times(_, T).

mistake('A bed is watered during a frost', T) :- happens(water(_), T), holdsAt(frost, T).
mistake('A bed is skipped with no frost', 6) :- bed(B), B \= cacti, not holdsAt(frost, 6), not happens(water(B), 6).
