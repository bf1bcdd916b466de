% Shanahan's shopping trip. The inputs are what the shopper can do, so a narrative that reaches the goal is a plan.
%
% The shortest has five actions: go to two shops, and buy three things.

#include <ec>.

sells(hardware_shop, drill).
sells(supermarket, banana).
sells(supermarket, milk).

place(home).
place(hardware_shop).
place(supermarket).

initiallyP(at(home)).

#input happens(go(Place), T) :- place(Place), not holdsAt(at(Place), T).
#input happens(buy(Thing), T) :- holdsAt(at(Shop), T), sells(Shop, Thing).
#bound simultaneous 1.   % one action at a time

initiates(go(Place), at(Place), T).
terminates(go(_), at(Here), T) :- holdsAt(at(Here), T).
initiates(buy(Thing), have(Thing), T).

has_everything(T) :- holdsAt(have(drill), T), holdsAt(have(banana), T), holdsAt(have(milk), T).
