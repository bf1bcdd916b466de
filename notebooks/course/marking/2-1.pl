% Marks exercise 1 of lesson 2: a whistle each time that the water warms to 92 degrees, and no other.
#without happens(switch_on, _).
#input happens(switch_on, T) :- not holdsAt(heating, T).
#bound inputs 3.

warms_to(X, T) :- holdsAt(temp(X), T), holdsAt(heating, T).

mistake('The kettle should whistle', T) :- warms_to(92, T), not happens(whistle, T).
mistake('The kettle should be quiet', T) :- happens(whistle, T), not warms_to(92, T).
