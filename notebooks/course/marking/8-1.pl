% Marks exercise 1 of lesson 8: everyone gets to cross, and the traffic is stopped no more than was agreed.
crosses_by(T, Deadline) :- T #< Walk, Walk #=< Deadline, holdsAt(walk, Walk).

mistake('Someone waits for more than 25 s', T) :- happens(press, T), T #=< 75, not crosses_by(T, T + 25).
mistake('The traffic is stopped for nobody', T) :- holdsAt(amber, T), not (happens(press, T1), T1 #< T).
mistake('The traffic gets less than 20 s', T) :- happens(change, T), not holdsIn(green, T - 20, T).
mistake('People cross in the traffic', T) :- holdsAt(walk, T), holdsAt(green, T).
