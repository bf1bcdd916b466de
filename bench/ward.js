// A synthetic log of a ward of 100 pumps, which do as fixtures/ward.pl says.
const PUMPS = 100;
export const ALARM_AFTER = 5000;

/** The first `count` rows as [milliseconds, event, pump], in order of time. Alarms are up to 20 ms early or late. */
export function wardRows(count) {
  let seed = 2026;
  const between = (low, high) => low + ((seed = (seed * 48271) % 2147483647) % (high - low + 1));
  const rows = [];
  for (let n = 0; n < PUMPS; n++) {
    let time = 0;
    const add = (event, delay) => rows.push([(time += delay), event, `p${n}`]);
    while (time < (count / PUMPS) * 5000 + 60_000) {
      add('resume', between(1000, 9000));
      for (let boluses = between(0, 3); boluses > 0; boluses--) add('bolus', between(1000, 9000));
      add('occlusion', between(1000, 9000));
      if (between(0, 1)) add('alarm', ALARM_AFTER + between(-20, 20));
      add('clear', between(100, 4000));
      add('pause', between(1000, 9000));
    }
  }
  return rows.sort(([a], [b]) => a - b).slice(0, count);
}

export function csvOf(rows, timeText = String) {
  return `time,event,pump\n${rows.map(([time, event, pump]) => `${timeText(time)},${event},${pump}\n`).join('')}`;
}
