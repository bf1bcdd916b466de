% Marks exercise 1 of lesson 5: every train is safe, and the fastest has no time to spare.
mistake('A train meets an open gate', T) :- danger(T).
mistake('A longer delay would be safe too', T) :- travel(13), happens(shut, T), happens(enter, Later), T #< Later.
