% The list library, which every program has. A program's own definition replaces one, and the others keep working.

% X is an item of the list.
member(X, [X | _]).
member(X, [_ | Rest]) :- member(X, Rest).

% X is an item of the list, which is read no further than the first X.
memberchk(X, [X | _]).
memberchk(X, [Y | Rest]) :- X \= Y, memberchk(X, Rest).

% X is no item of the list.
'∉'(_, []).
'∉'(X, [Y | Rest]) :- X \= Y, '∉'(X, Rest).

% The two terms differ.
dif(X, Y) :- X \= Y.

% The term is a list.
is_list([]).
is_list([_ | Rest]) :- is_list(Rest).

% The third list is the first followed by the second.
append([], List, List).
append([X | Front], Back, [X | Whole]) :- append(Front, Back, Whole).

% Whole is the lists, one after another.
append([], []).
append([List | Lists], Whole) :- append(List, Rest, Whole), append(Lists, Rest).

% The second list starts with the first.
prefix(Front, Whole) :- append(Front, _, Whole).

% The list has N items.
length([], 0).
length([_ | Rest], N) :- N #> 0, M #= N - 1, length(Rest, M).

% The lists have as many items as each other.
same_length([], []).
same_length([_ | Xs], [_ | Ys]) :- same_length(Xs, Ys).

% X is item N of the list, counting from 0.
nth0(N, List, X) :- '$nth'(List, 0, N, X).

% X is item N of the list, counting from 1.
nth1(N, List, X) :- '$nth'(List, 1, N, X).

'$nth'([X | _], Here, N, X) :- N #= Here.
'$nth'([_ | Rest], Here, N, X) :- N #> Here, Next #= Here + 1, '$nth'(Rest, Next, N, X).

% X is the last item of the list.
last([X], X).
last([_ | Rest], X) :- last(Rest, X).

% Y comes just after X in the list.
nextto(X, Y, [X, Y | _]).
nextto(X, Y, [_ | Rest]) :- nextto(X, Y, Rest).

% The second list is the first, backwards.
reverse(List, Reversed) :- same_length(List, Reversed), '$reverse'(List, [], Reversed).

'$reverse'([], Reversed, Reversed).
'$reverse'([X | Rest], Done, Reversed) :- '$reverse'(Rest, [X | Done], Reversed).

% The second list is the first without one X.
select(X, [X | Rest], Rest).
select(X, [Y | Rest], [Y | Others]) :- select(X, Rest, Others).

% The second list is the first without its first X.
selectchk(X, [X | Rest], Rest).
selectchk(X, [Y | Rest], [Y | Others]) :- X \= Y, selectchk(X, Rest, Others).

% The second list is the first with Y in place of one X.
select(X, [X | Rest], Y, [Y | Rest]).
select(X, [Z | Rest], Y, [Z | Others]) :- select(X, Rest, Y, Others).

% The lists have the same items, in any order.
permutation(List, Shuffled) :- same_length(List, Shuffled), '$permutation'(List, Shuffled).

'$permutation'([], []).
'$permutation'(List, [X | Shuffled]) :- select(X, List, Rest), '$permutation'(Rest, Shuffled).

% The second list is the first without any X.
delete([], _, []).
delete([X | Rest], X, Kept) :- delete(Rest, X, Kept).
delete([Y | Rest], X, [Y | Kept]) :- X \= Y, delete(Rest, X, Kept).

% Flat has the items of the list and of the lists within it.
flatten(List, Flat) :- '$flatten'(List, Flat, []).

'$flatten'([], Tail, Tail).
'$flatten'([X | Rest], Flat, Tail) :- '$flatten'(X, Flat, Middle), '$flatten'(Rest, Middle, Tail).
'$flatten'(X, [X | Tail], Tail) :- X \= [], not '$has_items'(X).

'$has_items'(List) :- List = [_ | _].

% The second list has the first of each of the items.
list_to_set([], []).
list_to_set([X | Rest], [X | Set]) :- delete(Rest, X, Others), list_to_set(Others, Set).

% No item is in the list twice.
is_set([]).
is_set([X | Rest]) :- '∉'(X, Rest), is_set(Rest).

% Each item of the first list is in the second.
subset([], _).
subset([X | Rest], Set) :- memberchk(X, Set), subset(Rest, Set).

% The third list has the items of the first that are not in the second.
subtract([], _, []).
subtract([X | Rest], Set, Kept) :- memberchk(X, Set), subtract(Rest, Set, Kept).
subtract([X | Rest], Set, [X | Kept]) :- '∉'(X, Set), subtract(Rest, Set, Kept).

% Both has the items of the first list that are in the second.
intersection(List, Set, Both) :- subtract(List, Set, Others), subtract(List, Others, Both).

% Either has the items of the first list that are not in the second, and then the second.
union(List, Set, Either) :- subtract(List, Set, Others), append(Others, Set, Either).

% The numbers in the list add up to Sum.
sum_list([], 0).
sum_list([X | Rest], Sum) :- sum_list(Rest, Others), Sum #= X + Others.

% The older name of sum_list/2.
sumlist(List, Sum) :- sum_list(List, Sum).

% Max is the greatest number in the list.
max_list([X], Max) :- Max #= X.
max_list([X, Y | Rest], Max) :- max_list([Y | Rest], Other), Max #= max(X, Other).

% Min is the least number in the list.
min_list([X], Min) :- Min #= X.
min_list([X, Y | Rest], Min) :- min_list([Y | Rest], Other), Min #= min(X, Other).

% Max is the last item in the standard order of terms.
max_member(Max, List) :- msort(List, Sorted), last(Sorted, Max).

% Min is the first item in the standard order of terms.
min_member(Min, List) :- msort(List, Sorted), Sorted = [Min | _].

% Sorted has the items in the standard order of terms. They need values.
msort(List, Sorted) :- pairs_keys_values(Pairs, List, List), keysort(Pairs, Ordered), pairs_keys(Ordered, Sorted).

% Set has the items in the standard order of terms, each once. They need values.
sort(List, Set) :- msort(List, Sorted), '$unique'(Sorted, Set).

'$unique'([], []).
'$unique'([X], [X]).
'$unique'([X, X | Rest], Set) :- '$unique'([X | Rest], Set).
'$unique'([X, Y | Rest], [X | Set]) :- X \= Y, '$unique'([Y | Rest], Set).

% Sorted has the pairs Key-Value in the order of their keys. Those with one key keep their order.
keysort([], []).
keysort([Pair], [Pair]).
keysort([A, B | Rest], Sorted) :-
    '$halves'([A, B | Rest], [A, B | Rest], Front, Back),
    keysort(Front, Left), keysort(Back, Right), '$merge'(Left, Right, Sorted).

'$halves'([], Back, [], Back).
'$halves'([_], Back, [], Back).
'$halves'([_, _ | Ahead], [X | Rest], [X | Front], Back) :- '$halves'(Ahead, Rest, Front, Back).

'$merge'([], Right, Right).
'$merge'([Pair | Left], [], [Pair | Left]).
'$merge'([J-X | Left], [K-Y | Right], [J-X | Rest]) :- J @=< K, '$merge'(Left, [K-Y | Right], Rest).
'$merge'([J-X | Left], [K-Y | Right], [K-Y | Rest]) :- J @> K, '$merge'([J-X | Left], Right, Rest).

% The pairs Key-Value have these keys and these values.
pairs_keys_values([], [], []).
pairs_keys_values([K-V | Pairs], [K | Keys], [V | Values]) :- pairs_keys_values(Pairs, Keys, Values).

% The pairs Key-Value have these keys.
pairs_keys([], []).
pairs_keys([K-_ | Pairs], [K | Keys]) :- pairs_keys(Pairs, Keys).

% The pairs Key-Value have these values.
pairs_values([], []).
pairs_values([_-V | Pairs], [V | Values]) :- pairs_values(Pairs, Values).

% The list is Low, Low + 1, and so on, up to High.
numlist(Low, High, [X]) :- X #= Low, X #= High.
numlist(Low, High, [X | Rest]) :- X #= Low, Next #= X + 1, Next #=< High, numlist(Next, High, Rest).

% X is Low, Low + 1, and so on, up to High, which may be inf.
between(Low, High, X) :-
    '$block'(Low, 1, High, Start, Width), K #= X - Start, K #>= 0, K #< Width, X #=< High, '$below'(Width, K).
between(Low, inf, X) :- High #= X, between(Low, High, X).

% Blocks of 1, 2, 4, … numbers. Counting one by one would copy each answer into the table of every number before it.
'$block'(Start, Width, High, Start, Width) :- Start #=< High.
'$block'(Low, Size, High, Start, Width) :-
    Next #= Low + Size, Next #=< High, Double #= 2 * Size, '$block'(Next, Double, High, Start, Width).

'$below'(1, 0).
'$below'(Width, K) :- Width #> 1, Half #= Width / 2, K #< Half, '$below'(Half, K).
'$below'(Width, K) :- Width #> 1, Half #= Width / 2, J #= K - Half, J #>= 0, '$below'(Half, J).
