% Marks exercise 2 of lesson 3, with two tickets, a car and a crash at any times.
#without happens(_, _).
#parameter times(First, Second, Pass, Crash) :- 0 #< First, First #< Second, 0 #< Pass, 0 #< Crash.
happens(ticket, T) :- times(T, _, _, _).
happens(ticket, T) :- times(_, T, _, _).
happens(pass, T) :- times(_, _, T, _).
happens(crash, T) :- times(_, _, _, T).

lasts(raised, T1, T) :- happens(ticket, T1), T1 #< T, not happensIn(pass, T1, T).
lasts(jammed, T1, T) :- happens(crash, T1), T1 #< T.

mistake('Your axiom proves too little', T) :- lasts(F, T1, T), not since(F, T1, T).
mistake('Your axiom proves too much', T) :- since(F, T1, T), not lasts(F, T1, T).
