import test from 'ava';
import { Notebook } from '../session/notebook.js';
import { eventsOf, program, refusalOf } from './logged.js';

const EVENTS = ['start(a)@0', 'dose(a,5/2)@3/2', 'stop@36001/10'];

const SAME = {
  clean: 'time,event,pump,ml\n0,start,a,\n1.5,dose,a,2.5\n3600.1,stop,,\n',
  'short rows and no last line end': 'time,event,pump,ml\n0,start,a\n1.5,dose,a,2.5\n3600.1,stop',
  'semicolons and decimal commas': 'Time;Event;Pump;ml\r\n0;start;a;\r\n1,500;dose;a;2,5\r\n3.600,1;stop;;\r\n',
  tabs: 'TIMESTAMP\tEVENT\tpump\tml\n0\tstart\ta\t\n1,5\tdose\ta\t2,5\n3600,1\tstop\t\t\n',
  'every cell quoted': '"time","event","a","b"\n"0","start","a",""\n"1,5","dose","a","2,5"\n"3600,1","stop","",""\n',
  'columns in another order': 'pump,event,ml,time\na,start,,0\na,dose,2.5,1.5\n,stop,,"3,600.1"\n',
  'a title and blank rows':
    'Ward 3, pump log\nsep=;\n\ntime;event;a;b\n0;start;a\n;;;\n\n1.5;dose;a;2.5\n3600.1;stop\n\n',
  'spaces and exponents': ' time , event , a , b \n 0.0 , start , a\n15e-1, dose,\u00a0a, 2.50\n3.6001E3, stop\n',
  'rows out of order': 'time,event,a,b\n1.5,dose,a,2.5\n3600.1,stop\n0,start,a\n',
  'terms in the cells': 'time,event,b\n0,start(a)\n3/2,dose(a),5/2\n3600.1,stop\n',
  'two files joined': 'time,event,a,b\n0,start,a\ntime,event,a,b\n1.5,dose,a,2.5\n3600.1,stop\n',
  'clock times': 'time,event,a,b\n11:30,start,a\n11:30:01.5 AM,dose,a,2.5\n12:30:00.1 PM,stop\n',
  'clock times past midnight': 'time,event,a,b\n23:30:00,start,a\n23:30:01.5,dose,a,2.5\n24:30:00.1,stop\n',
  'timestamps with no zone':
    'time;event;a;b\n2028-02-29 23:30;start;a\n2028-02-29 23:30:01,5;dose;a;2,5\n2028-03-01 00:30:00,1;stop\n',
  'several zones, newest first':
    'time,event,a,b\n2026-03-01T14:30:00.1+05:30,stop\n2026-03-01T03:00:01.5-0500,dose,a,2.5\n20260301T080000Z,start,a\n',
  'the start of summer time':
    'time,event,a,b\n2026-03-29T01:30:00+01:00,start,a\n2026-03-29T01:30:01.5+01:00,dose,a,2.5\n2026-03-29T03:30:00.1+02:00,stop\n',
  'the end of summer time':
    'time,event,a,b\n2026-10-25T02:30:00+02:00,start,a\n2026-10-25T02:30:01.5+02:00,dose,a,2.5\n2026-10-25T02:30:00.1+01:00,stop\n',
};

for (const [name, csv] of Object.entries(SAME)) {
  test(`the same events from a file with: ${name}`, (t) => t.deepEqual(eventsOf(csv), EVENTS));
}

test('using names other columns, and time is then an argument', (t) => {
  const directive = "#log 'log.csv' using time 'At (s)', event kind.";
  t.deepEqual(eventsOf('Kind,at (s),time\nwait,2,30\n', directive), ['wait(30)@2']);
});

test('decimals are exact, however many', (t) => {
  const csv = 'time,event\n2026-03-01T08:00:00Z,a\n2026-03-01T08:00:00.123456789Z,b\n';
  t.deepEqual(eventsOf(csv), ['a@0', 'b@123456789/1000000000']);
  t.deepEqual(eventsOf('time,event,x\n1772352000.0000001,a,-.1\n'), ['a(-1/10)@17723520000000001/10000000']);
});

test('a cell that has thousands for certain settles those that may have', (t) => {
  t.deepEqual(eventsOf('time,event,x\n"1,500",a,"2,000"\n"1,200.5",b\n'), ['b@2401/2', 'a(2000)@1500']);
  t.deepEqual(eventsOf('time;event;x\n1.500;a;2.000\n1.200,5;b\n'), ['b@2401/2', 'a(2000)@1500']);
});

test('a check over an empty log, or over a part of one, is doubtful', (t) => {
  const doubts = (csv, more = '') =>
    program(`#log 'log.csv'. initiates(start, on, T). ${more}`, csv)
      .check('not holdsAt(on, 2)')
      .doubts.map(({ code }) => code);
  t.deepEqual(doubts('time,event\n5,start\n'), []);
  t.deepEqual(doubts('time,event\n'), ['empty-log']);
  t.true(doubts('time,event\n5,start\n', 'max_time(3).').includes('log-horizon'));
});

test('a log with more distinct events than are shared gives each, in order of time', (t) => {
  const rows = Array.from({ length: 20_100 }, (_, i) => `${20_100 - i},dose,${i}.5\n`);
  const { answers } = program("#log 'log.csv'.", `time,event,ml\n${rows.join('')}`).query(
    'T #< 3, happens(dose(X), T)',
  );
  t.deepEqual(
    answers.map(({ bindings }) => bindings.X),
    ['40199/2', '40197/2'],
  );
});

test('a cell that is no number or term is a name, letter for letter', (t) => {
  t.deepEqual(eventsOf('time,event,x\n1,Door Open,P1\n2,a(X),10.0.0.1\n3,cafe\u0301,"x, ""y"""\n'), [
    "'Door Open'('P1')@1",
    "'a(X)'('10.0.0.1')@2",
    `café('x, "y"')@3`,
  ]);
});

const REFUSED = {
  'time,event\n03/04/2026 08:00,a\n': /^log.csv:2: .*ambiguous.*2026-04-03 or 2026-03-04/,
  'time,event\n2026-02-30T08:00:00Z,a\n': /:2: there is no such time/,
  'time,event\n1,a\n\nTotal,1\n': /:4: `Total` is not a time/,
  'time,event\n1,a\n#N/A,b\n': /:3: `#N\/A` is not a time/,
  'time,event\n1,a\n,b\n': /:3: this row has no time/,
  'time,event\n1,a\n2,\n': /:3: this row has no event/,
  'time,event\n-1,a\n': /:2: the time -1 is negative/,
  'time,event,x\n1,5,a\n': /:2: the event of this row is the number 5/,
  'time,event\n"1,234",a\n': /:2: 1,234 may have decimals or thousands/,
  'time;event\n1,5;a\n1.234;b\n': /:3: 1.234 may have decimals or thousands/,
  'time;event\n1.5;a\n1,234;b\n': /:3: 1,234 may have decimals or thousands/,
  'time,event\n1,a\n08:00:00,b\n': /:3: the times above are numbers/,
  'time,event\n08:00:00,a\n5,b\n': /:3: the times above are clock times/,
  'time,event\n2026-03-01T08:00Z,a\n2026-03-01T09:00,b\n': /:3: only one of .* has a time zone/,
  'time,event\n23:59:58,a\n00:00:03,b\n': /:3: the clock may have passed midnight/,
  'time,event\n2026-10-25 02:59:00,a\n2026-10-25 02:01:00,b\n': /:3: .*summer time may have ended/,
  'time,timestamp,event\n1,2,a\n': /:1: both time and timestamp.*using time/,
  'Stamp,Kind\n1,a\n': /:1: there is no column called time or timestamp. This line has: Stamp, Kind.*using time/,
  '1,a\ntime,event\n2,b\n': /:1: this looks like a row/,
};

test('what is ambiguous or broken is refused, with its row and the remedy', (t) => {
  for (const [csv, refusal] of Object.entries(REFUSED)) t.regex(refusalOf(csv), refusal);
});

test('comments and the events that the model never mentions are counted', (t) => {
  const notes = (csv) =>
    program("#log 'log.csv'. initiates(start, on, T).", csv).warnings.map(({ message, hint }) => `${message} ${hint}`);
  t.deepEqual(notes('time,event\n1,start\n'), []);
  const [comments, strangers] = notes('time,event,x\n1,start\n# reboot\n2,tick\n3,tick\n4,log,x\n');
  t.regex(comments, /^1 line of log.csv.*comment.*: 3\./);
  t.regex(strangers, /never mentions the events of 3 rows of log.csv: `tick\/0` \(2\), `log\/1` \(1\)\./);
  t.regex(notes('time,event,x\n1,start,7\n')[0], /Line 2 has `start\/1`, and the model has `start\/0`/);
  t.regex(notes('time,event\n')[0], /has no rows/);
});

test('a log may be in any encoding that a rule file may', (t) => {
  const text = 'time;event\n1,5;arrêt\n';
  const marked = `\ufeff${text}`;
  const files = [
    marked,
    Buffer.from(text, 'latin1'),
    Buffer.from(marked, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
  ];
  for (const bytes of files) {
    const notebook = new Notebook(t, { 'log.csv': bytes });
    notebook.run("#include <ec>. #log 'log.csv'.");
    t.deepEqual(notebook.values('happens(arrêt, X)'), ['3/2']);
  }
});
