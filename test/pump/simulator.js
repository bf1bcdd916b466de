// The pump's requirements as a step-by-step program, to hold the model to. It takes only arithmetic from the solver.
// Where they leave coinciding causes open, it follows the rules that pump.pl marks with *.
import { Rational, ZERO } from '../../dist/solver/linear/rational.js';

const exact = (value) => Rational.parse(String(value).trim());
const min = (...values) => values.reduce((a, b) => (a.compare(b) <= 0 ? a : b));
const max = (...values) => values.reduce((a, b) => (a.compare(b) >= 0 ? a : b));
const isBelow = (a, b) => a.compare(b) < 0;

const [BASAL, VTBI, BOLUS_RATE, MAX_FLOW, GAP, LONGEST, END] = ['1/10', 1, 1, '5/3', 30, 360, 7200].map(exact);
const [KVO, LOW, EMPTY] = ['1/60', 1, '1/2'].map(exact);
const TOLERATED = { basal: exact(5), patient_bolus: exact(1), clinician_bolus: exact(5) };
const HAZARDS = ['overheating', 'downstream_occlusion', 'upstream_occlusion', 'air_in_line'];

/** When causes coincide, the first of these wins. */
const SAFEST_FIRST = ['off', 'kvo', 'patient_bolus', 'clinician_bolus', 'basal'];

const DEVIATIONS = [
  { atOnce: 'free_flow', report: 'flow_over_tolerance', outcome: 'over_infusion_alarm', isAlarm: true },
  { atOnce: 'flow_stopped', report: 'flow_under_tolerance', outcome: 'under_infusion_warning', isAlarm: false },
];

/** A bolus adds `extra` to the basal flow until it has given what is `left`. */
const bolusAt = (rate) => ({ extra: min(rate, MAX_FLOW.sub(BASAL)), left: VTBI });
const PATIENT_BOLUS = bolusAt(BOLUS_RATE);

class Simulator {
  now = ZERO;
  events = [];
  /** What has been delivered how, as `{ mode, from, to, flow, extra }`. The last is under way, with the END as its `to`. */
  stretches = [{ mode: 'off', from: ZERO, to: END, flow: ZERO, extra: ZERO }];
  isAlarmActive = false;
  /** The rest of a clinician bolus, while a patient bolus suspends it. */
  suspended;
  /** For each deviation that stands, the time at which it will have stood too long. */
  deadlines = new Map();

  constructor({ dose_limit = '53/2, 240', reservoir = 1000, dose_protection = 'original' }) {
    [this.limit, this.window] = dose_limit.split(',').map(exact);
    this.reservoir = exact(reservoir);
    this.protection = dose_protection;
  }

  get current() {
    return this.stretches.at(-1);
  }

  /** Of the `flow`, or of its `extra` part, in (from, to]. */
  volume(part, from, to) {
    const within = (stretch) => max(ZERO, min(to, stretch.to).sub(max(from, stretch.from))).mul(stretch[part]);
    return this.stretches.reduce((sum, stretch) => sum.add(within(stretch)), ZERO);
  }

  contents() {
    return this.reservoir.sub(this.volume('flow', ZERO, this.now));
  }

  /** The dose measure at a time, or at the end of a bolus that starts then. */
  dose(measure, time, bolus) {
    const length = bolus ? min(bolus.left.div(bolus.extra), this.window) : ZERO;
    const from = time.add(length).sub(this.window);
    const added = length.mul(bolus?.extra ?? ZERO);
    if (measure === 'fixed') return this.volume('extra', from, time).add(added).add(BASAL.mul(this.window));
    return this.volume('flow', from, time).add(added).add(BASAL.mul(length));
  }

  /** The times between which a dose measure is linear, in order. */
  corners() {
    const starts = this.stretches.flatMap(({ from }) => [from, from.add(this.window)]);
    return [...starts.filter((time) => isBelow(time, END)), END].sort((a, b) => a.compare(b));
  }

  /** When the dose measure will reach the limit, if the delivery goes on. */
  limitReached() {
    let [time, dose] = [this.now, this.dose(this.protection, this.now)];
    for (const corner of this.corners().filter((corner) => isBelow(this.now, corner))) {
      const later = this.dose(this.protection, corner);
      if (!isBelow(later, this.limit)) return time.add(corner.sub(time).mul(this.limit.sub(dose).div(later.sub(dose))));
      [time, dose] = [corner, later];
    }
    return undefined;
  }

  /** The times at which the pump would next act by itself. */
  due() {
    const { mode, flow, completion } = this.current;
    if (mode === 'off') return [];
    const marks = [LOW, EMPTY].map((mark) => this.now.add(this.contents().sub(mark).div(flow)));
    const halt = mode === 'clinician_bolus' && this.protection !== 'none' ? this.limitReached() : undefined;
    return [completion, halt, ...marks, ...this.deadlines.values()].filter((time) => time && isBelow(this.now, time));
  }

  /** Every rule reads the state from before the instant. What they call for is collected, and applied at the end. */
  step(time, inputs) {
    this.now = time;
    this.instant = { inputs, calls: new Set(), isAlarming: false };
    this.buttons();
    this.watchReservoir();
    this.watchFlow();
    this.boluses();
    if (this.instant.isAlarming) this.isAlarmActive = true;
    else if (inputs.has('stop_button_pressed')) this.isAlarmActive = false;
    const next = this.winner();
    if (next && next !== this.current.mode) this.switchTo(next);
  }

  winner() {
    return SAFEST_FIRST.find((mode) => this.instant.calls.has(mode));
  }

  wins(mode) {
    this.instant.calls.add(mode);
    return this.winner() === mode;
  }

  emit(event, calledFor) {
    this.events.push([String(this.now), event]);
    this.instant.calls.add(calledFor);
  }

  alarm(event, calledFor) {
    this.emit(event, calledFor);
    this.instant.isAlarming = true;
  }

  switchTo(mode) {
    const bolus = { patient_bolus: PATIENT_BOLUS, clinician_bolus: this.instant.clinicianBolus }[mode];
    const extra = bolus?.extra ?? ZERO;
    const flow = { off: ZERO, kvo: KVO }[mode] ?? BASAL.add(extra);
    const completion = bolus && this.now.add(bolus.left.div(extra));
    if (mode === 'off') this.emit('pump_stopped');
    if (mode !== 'patient_bolus') this.suspended = undefined;
    this.deadlines.clear();
    this.current.to = this.now;
    this.stretches.push({ mode, from: this.now, to: END, flow, extra, completion });
  }

  /** R6.5.0, and the hazards of R6.4.0(8) and R6.1.0. */
  buttons() {
    const { inputs, calls } = this.instant;
    if (inputs.has('stop_button_pressed')) calls.add('off');
    if (this.current.mode !== 'off') {
      for (const kind of HAZARDS)
        if (inputs.has(`hazard_detected(${kind})`)) this.alarm(`hazard_alarm(${kind})`, 'off');
    } else if (inputs.has('start_button_pressed') && !this.isAlarmActive && !calls.has('off')) {
      if (!isBelow(EMPTY, this.contents())) return this.alarm('empty_reservoir_alarm', 'off');
      this.emit('pump_started', 'basal');
      if (!isBelow(LOW, this.contents())) this.emit('low_reservoir_warning', 'kvo');
    }
  }

  /** R6.8.0(9), (10). */
  watchReservoir() {
    if (this.current.mode === 'off') return;
    if (this.contents().equals(LOW)) this.emit('low_reservoir_warning', 'kvo');
    if (this.contents().equals(EMPTY)) this.alarm('empty_reservoir_alarm', 'off');
  }

  /** R6.4.0(2) to (7). */
  watchFlow() {
    const { inputs } = this.instant;
    const { mode } = this.current;
    for (const { atOnce, report, outcome, isAlarm } of mode in TOLERATED ? DEVIATIONS : []) {
      const deadline = this.deadlines.get(report);
      if (inputs.has(atOnce) || deadline?.equals(this.now)) {
        if (isAlarm) this.alarm(`${outcome}(${mode})`, 'kvo');
        else this.emit(`${outcome}(${mode})`);
      }
      if (inputs.has(report)) this.deadlines.set(report, deadline ?? this.now.add(TOLERATED[mode]));
      else if (inputs.has('flow_within_tolerance')) this.deadlines.delete(report);
    }
  }

  /** R5.2.0 and R5.3.0. A warning may come of either bolus, so both are judged before one starts. */
  boluses() {
    const { mode, extra, completion } = this.current;
    const isComplete = completion?.equals(this.now);
    if (isComplete) this.emit(`${mode}_completed`, 'basal');
    const due = mode === 'basal' ? this.order() : isComplete ? this.suspended : undefined;
    const isHalted = (due || mode === 'clinician_bolus') && this.halts();
    if (this.grantsRequest() && this.wins('patient_bolus')) {
      this.emit('patient_bolus_delivery_started');
      if (mode === 'clinician_bolus' && !isComplete && !isHalted) {
        this.emit('clinician_bolus_suspended');
        this.suspended = { extra, left: completion.sub(this.now).mul(extra) };
      }
    }
    if (due && !isHalted && this.wins('clinician_bolus')) {
      this.emit(mode === 'basal' ? 'clinician_bolus_delivery_started' : 'clinician_bolus_resumed');
      this.instant.clinicianBolus = due;
    }
  }

  /** Of the valid orders at this instant, the slowest. */
  order() {
    const durations = [...this.instant.inputs]
      .flatMap((input) => /^clinician_bolus_requested\((.+)\)$/.exec(input)?.[1] ?? [])
      .map(exact)
      .filter((duration) => !isBelow(duration, GAP) && !isBelow(LONGEST, duration));
    return durations.length > 0 ? bolusAt(VTBI.div(max(...durations))) : undefined;
  }

  halts() {
    const isAtLimit = (measure) => !isBelow(this.dose(measure, this.now), this.limit);
    return this.protects(isAtLimit, 'clinician_bolus_halted_max_dose', 'basal');
  }

  grantsRequest() {
    const isOpen = ['basal', 'clinician_bolus'].includes(this.current.mode);
    if (!isOpen || !this.instant.inputs.has('patient_bolus_requested')) return false;
    const isTooSoon = this.stretches.some(({ mode, to }) => mode === 'patient_bolus' && isBelow(this.now.sub(GAP), to));
    if (isTooSoon) this.emit('patient_bolus_denied_too_soon');
    const wouldExceed = (measure) => isBelow(this.limit, this.dose(measure, this.now, PATIENT_BOLUS));
    return !this.protects(wouldExceed, 'patient_bolus_denied_max_dose') && !isTooSoon;
  }

  /** Gives the event if the pump's measure objects, and the warning if the original one does too. */
  protects(objects, event, calledFor) {
    if (this.protection === 'none' || !objects(this.protection)) return false;
    this.emit(event, calledFor);
    if (objects('original')) this.alarm('max_dose_warning', 'kvo');
    return true;
  }
}

/** What the pump does with `inputs`, which are `[time, event]`, in the form of scenarios.json. */
export function simulate({ inputs, settings = {} }) {
  const pump = new Simulator(settings);
  let coming = inputs.map(([time, event]) => ({ time: exact(time), event }));
  for (;;) {
    const times = [...coming.map(({ time }) => time), ...pump.due()].filter((time) => !isBelow(END, time));
    if (times.length === 0) break;
    const now = min(...times);
    pump.step(now, new Set(coming.filter(({ time }) => time.equals(now)).map(({ event }) => event)));
    coming = coming.filter(({ time }) => !time.equals(now));
  }
  const deliveries = pump.stretches.filter(({ mode, from }) => mode !== 'off' && isBelow(from, END));
  return {
    events: [...new Map(pump.events.map((event) => [String(event), event])).values()],
    delivering: deliveries.map(({ mode, from, to }) => [mode, String(from), String(to)]),
    total_at_1000: String(pump.volume('flow', ZERO, exact(1000))),
    worst_overdose: String(max(ZERO, ...pump.corners().map((time) => pump.dose('original', time).sub(pump.limit)))),
  };
}
