// The kernel's latency, as JupyterLab's client sees it over ZeroMQ.
import { KernelProcess } from '../../dist/kernel/runner/kernel-process.js';
import { inRepository, median } from '../measure.js';
import { time } from '../report.js';

const ROUND_TRIPS = 200;
const QUERY = '?- holdsAt(level(left, L), 1001/2).';
const ANSWER = '10.5';

/** The text of the cell's outputs, once the kernel is idle again. */
async function execute(client, code) {
  const future = client.requestExecute({ code });
  let text = '';
  future.onIOPub = ({ content }) => (text += content.data?.['text/plain'] ?? '');
  await future.done;
  return text;
}

async function timeKernel(connect) {
  let start = performance.now();
  const lap = () => -(start - (start = performance.now())) / 1000;
  const child = new KernelProcess(inRepository('bench/fixtures'));
  let client;
  try {
    client = connect(await child.address());
    await child.whileAlive(client.info);
    const reply = lap();
    await child.whileAlive(execute(client, '?- true.'));
    const answer = reply + lap();
    await child.whileAlive(execute(client, `#include 'tanks.pl'.\n${QUERY}`));
    const trips = [];
    let wrong;
    for (lap(); trips.length < ROUND_TRIPS; trips.push(lap())) {
      const text = await child.whileAlive(execute(client, QUERY));
      if (!text.includes(ANSWER)) wrong = text || 'no output';
    }
    return { reply, answer, trip: median(trips), wrong };
  } finally {
    client?.dispose();
    await child.kill();
  }
}

export async function kernel(report, { runs }) {
  report.heading('The kernel');
  const { connect } = await import('../../dist/kernel/runner/client.js');
  const results = [];
  while (results.length < runs) results.push(await timeKernel(connect));
  const [reply, answer, trip] = ['reply', 'answer', 'trip'].map((key) => median(results.map((result) => result[key])));
  report.row('start to first reply', time(reply), { target: '0.4 s', met: reply <= 0.4 });
  report.row('start to first answered query', time(answer));
  report.row("a cached query's round trip", time(trip), {
    target: '5 ms',
    met: trip <= 0.005,
    wrong: results[0].wrong,
  });
}
