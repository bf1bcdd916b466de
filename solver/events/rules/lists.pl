% List predicates for counting and adding up what findall/3 collects. A program's own definition replaces one.

% X is an item of the list.
member(X, [X | _]).
member(X, [_ | Rest]) :- member(X, Rest).

% The third list is the first followed by the second.
append([], List, List).
append([X | Front], Back, [X | Whole]) :- append(Front, Back, Whole).

% The list has N items.
length([], 0).
length([_ | Rest], N) :- N #> 0, M #= N - 1, length(Rest, M).

% The numbers in the list add up to Sum.
sum_list([], 0).
sum_list([X | Rest], Sum) :- sum_list(Rest, Others), Sum #= X + Others.

% X is Low, Low + 1, and so on, up to High.
between(Low, High, Low) :- Low #=< High.
between(Low, High, X) :- Low #< High, Next #= Low + 1, between(Next, High, X).
