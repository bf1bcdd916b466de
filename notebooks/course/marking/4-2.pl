% Marks exercise 2 of lesson 4: an event accounts for what was seen.
explained :-
    not holdsAt(wet(cacti), 5), holdsAt(wet(cacti), 8), happens(E, T), initiates(E, wet(cacti), T).
