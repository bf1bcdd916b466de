// Wrong answers to the exercises of the course, each with the mistake that the marking should name.
const BLOWN = 'initiates(blow, blown, T). initiates(switch_on, lit, T) :- not holdsAt(blown, T).';
const SETTLE = 'happens(settle, T) :- holdsAt(cooling, T), holdsAt(temp(20), T). terminates(settle, cooling, T).';
const SINCE = 'happens(E, T1), initiates(E, F, T1)';
const LOCK = 'initiates(lock, locked, T). blocked(T) :- holdsAt(locked, T).';
const LAMP = 'initiates(open_door, lamp, T). initiates(heat_on, lamp, T). terminates(close_door, lamp, T).';

export const WRONG = {
  1.1: [
    ['happens(switch_off, 10).', 'The lamp should be dark'],
    ['terminates(power_cut, lit, 10).', 'The lamp should be dark'],
    ['initiates(power_cut, lit, T).', 'The lamp should be dark'],
  ],
  1.2: [
    ['initiallyP(lit).', 'The lamp should be'],
    ['terminates(blow, lit, T). initiates(switch_on, lit, T).', 'A blown bulb gives light'],
    ['terminates(blow, lit, T). initiates(switch_on, lit, T) :- T #< 6.', 'The lamp should be lit|A blown bulb'],
    [BLOWN, 'A blown bulb gives light'],
    [`${BLOWN} terminates(blow, lit, T). terminates(switch_off, blown, T).`, 'A blown bulb gives light'],
  ],
  2.1: [
    ['happens(whistle, 5.5).', 'The kettle should'],
    ['happens(whistle, T) :- holdsAt(temp(92), T).', 'The kettle should be quiet'],
    ['happens(whistle, T) :- holdsFor(heating, 4.5, T).', 'The kettle should whistle'],
  ],
  2.2: [
    ['happens(settle, 26). terminates(settle, cooling, T). initiates(settle, temp(20), T).', 'The water should'],
    [SETTLE, 'The water has no temperature'],
    [`${SETTLE} initiates(settle, temp(21), T).`, 'The water should be at 20'],
  ],
  3.1: [
    ['happens(ticket, 29).', 'The barrier should be down'],
    ['happens(ticket, 31).', 'No event has raised the barrier'],
    ['happens(ticket, 30). happens(ticket, 60).', 'The barrier should be down'],
    ['holdsAt(raised, T) :- 30 #< T, T #=< 50.', 'No event has raised the barrier'],
  ],
  3.2: [
    ['since(raised, 10, 20).', 'Your axiom proves too'],
    [`since(F, T1, T) :- T1 #< T, ${SINCE}.`, 'Your axiom proves too much'],
    [`since(F, T1, T) :- T1 #=< T, ${SINCE}, not stoppedIn(T1, F, T).`, 'Your axiom proves too much'],
    [`since(F, T1, T) :- T1 #< T, ${SINCE}, holdsAt(F, T).`, 'Your axiom proves too much'],
    [`since(F, T1, T) :- F = raised, T1 #< T, ${SINCE}, not stoppedIn(T1, F, T).`, 'Your axiom proves too little'],
  ],
  4.1: [
    ['skip(B, T).', 'A bed is skipped with no frost'],
    ['skip(B, T) :- happens(freeze, T1), T1 #< T.', 'A bed is skipped with no frost'],
    ['skip(beans, T) :- holdsAt(frost, T).', 'A bed is watered during a frost'],
  ],
  4.2: [
    ['#abducible happens(hose(cacti), 4).', 'Exercise 2'],
    ['#abducible happens(hose(beans), 7).', 'Exercise 2'],
    ['holdsAt(wet(cacti), T) :- T #> 7.', 'Exercise 2'],
    ['happens(hose(cacti), 7).', 'The cacti could have stayed dry'],
  ],
  5.1: [
    ['delay(3.1).', 'A train meets an open gate'],
    ['delay(2.9).', 'A longer delay would be safe too'],
    ['delay(0).', 'A longer delay would be safe too'],
  ],
  5.2: [
    ['red(T) :- T #> 0.', 'The light is red for nothing'],
    ['red(T) :- T #> 4.', 'The light is red for nothing'],
    ['red(T) :- T #>= 4, T #=< 6.', 'The light is red for nothing'],
    ['red(T) :- T #> 4, T #< 6.', 'The tractor is trapped'],
  ],
  6.1: [
    ['initiates(seal, water(20), T).', 'The water should keep its level'],
    ['initiates(seal, seeping, T).', 'The water should keep its level'],
    ['initiates(seal, water(X), T) :- holdsAt(water(X), T). initiates(seal, water(0), T).', 'The water has two levels'],
  ],
  6.2: [
    ['initiates(bounce, resting, T).', 'The ball rests in the air'],
    ['initiates(bounce, resting, 15).', 'The ball'],
    ['initiates(bounce, resting, T) :- holdsAt(flight(1), T).', 'The ball should be resting'],
    ['initiates(bounce, resting, T) :- holdsAt(flight(D), T), D #=< 2.', 'The ball rests in the air'],
  ],
  7.1: [
    ['blocked(T).', 'The oven should start'],
    [LOCK, 'The oven should start'],
    [`${LOCK} terminates(unlock, locked, T). terminates(open_door, locked, T).`, 'starts though it is locked'],
  ],
  7.2: [
    ['holdsAt(lamp, T) :- holdsAt(door_open, T).', 'The lamp should be lit'],
    [LAMP, 'The lamp should be dark'],
    ['initiallyP(lamp).', 'The lamp should be dark'],
  ],
  8.1: [
    ['#rule "When green has held for 20 s, change shall happen".', 'The traffic is stopped for nobody'],
    ['#rule "When press happens while green, change shall happen".', 'The traffic gets less than 20 s'],
    ['#rule "When green has held for 40 s while waiting, change shall happen".', 'Someone waits'],
    ['#rule "When press happens, walk shall hold".', 'People cross in the traffic'],
  ],
  8.2: [
    ['#rule "When walk has held for 2 s, hurry shall happen".', 'The warning'],
    ['#rule "When press happens, hurry shall happen after 26 s".', 'The warning'],
  ],
};
