% Marks exercise 2 of lesson 2: the water cools to 20 degrees, and stays there until it is heated again.
#without happens(switch_on, _).
#input happens(switch_on, T) :- not holdsAt(heating, T), not cools_to(20, T).
#bound inputs 2.

cools_to(X, T) :- holdsAt(temp(X), T), holdsAt(cooling, T).

mistake('The water should settle', T) :- cools_to(20, T), not happens(settle, T).
mistake('The water should not settle', T) :- happens(settle, T), not cools_to(20, T).
mistake('The water has no temperature', T) :- 0 #=< T, T #=< 40, not holdsAt(temp(_), T).
mistake('The water should be at 20', T) :-
    holdsAt(temp(X), T), X #\= 20, not holdsAt(heating, T), not holdsAt(cooling, T).
