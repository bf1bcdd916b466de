% Marks exercise 2 of lesson 8: one warning, 2 s before each walk signal ends.
is_due(T) :- holdsFor(walk, 8, T).

mistake('The warning is missing', T) :- is_due(T), not happens(hurry, T).
mistake('The warning comes at the wrong time', T) :- happens(hurry, T), not is_due(T).
