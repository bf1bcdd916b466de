% Marks exercise 2 of lesson 7: the lamp is lit just while the oven is in use.
#bound inputs 4.

in_use(T) :- holdsAt(door_open, T).
in_use(T) :- holdsAt(heating, T).

mistake('The lamp should be lit', T) :- in_use(T), not holdsAt(lamp, T).
mistake('The lamp should be dark', T) :- holdsAt(lamp, T), not in_use(T).
