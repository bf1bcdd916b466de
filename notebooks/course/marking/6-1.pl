% Marks exercise 1 of lesson 6: whenever the cellar is sealed, the water has one level, which stops rising then.
#input happens(seal, T) :- holdsAt(seeping, T).
#bound inputs 2.

mistake('The water should keep its level', T) :-
    happens(seal, T1), holdsAt(water(X), T1), T1 #< T, not holdsAt(water(X), T).
mistake('The water has two levels', T) :- holdsAt(water(X), T), holdsAt(water(Y), T), X #< Y.
