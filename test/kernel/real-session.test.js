import test from 'ava';
import { realKernel, startKernel } from './helpers/front-end.js';
import { endless } from './helpers/workspace.js';

test.serial('a query is answered as an execute_result, in a table and as text', async (t) => {
  const frontEnd = await startKernel(t, realKernel);
  await frontEnd.execute('dose(X) :- X #> 295, X #=< 300.');
  const { published } = await frontEnd.execute('?- dose(T).');
  const { execution_count, data } = published.find(({ type }) => type === 'execute_result').content;
  t.is(execution_count, 2);
  t.regex(data['text/html'], /<table/);
  t.regex(data['text/plain'], /295 < T ≤ 300/);
});

test.serial('a cell that is run again replaces its rules, and a deleted cell loses them', async (t) => {
  const frontEnd = await startKernel(t, realKernel);
  await frontEnd.execute('colour(red).', {}, { cellId: 'a' });
  await frontEnd.execute('colour(green).', {}, { cellId: 'b' });
  await frontEnd.execute('colour(blue).', {}, { cellId: 'a' });
  const { text } = await frontEnd.execute('?- colour(C).', {}, { deletedCells: ['b'] });
  t.regex(text, /blue/);
  t.notRegex(text, /red|green/);
});

test.serial('a long query shows progress, can be interrupted, and leaves its rules', async (t) => {
  const frontEnd = await startKernel(t, realKernel);
  const cell = await frontEnd.send('execute_request', { code: endless });
  await frontEnd.next(({ content }) => content.transient?.display_id);
  await frontEnd.interrupt();
  t.like((await frontEnd.outcome(cell)).content, { status: 'error', ename: 'interrupted' });
  t.regex((await frontEnd.execute('?- d(X), X > 8.')).text, /9/);
});

test.serial('names are completed and inspected, after text outside the basic plane too', async (t) => {
  const frontEnd = await startKernel(t, realKernel);
  await frontEnd.execute('% Millilitres at the start.\nreservoir(7).');
  const at = (code) => ({ code, cursor_pos: [...code].length });
  const completion = await frontEnd.request('complete_request', at('% 💉💉\n?- reser'));
  t.like(completion.content, { cursor_start: 8, cursor_end: 13 });
  t.regex(completion.content.matches[0], /^reservoir/);
  t.like(completion.content.metadata._jupyter_types_experimental, [{ text: 'reservoir', type: 'predicate (7)' }]);
  const { content } = await frontEnd.request('inspect_request', at('% 💉💉\n?- reservoir'));
  t.regex(content.data['text/plain'], /Millilitres at the start/);
  t.like((await frontEnd.request('inspect_request', at('nonesuch'))).content, { status: 'ok', found: false });
});

test.serial('is_complete tells a finished clause from an open one and a broken one', async (t) => {
  const frontEnd = await startKernel(t, realKernel);
  const judge = async (code) => (await frontEnd.request('is_complete_request', { code })).content;
  t.deepEqual(await judge('p(1).'), { status: 'complete' });
  t.deepEqual(await judge('p(X) :-'), { status: 'incomplete', indent: '  ' });
  t.deepEqual(await judge('p(1)).'), { status: 'invalid' });
});

test.serial('a user expression is a goal, and a bad one fails alone', async (t) => {
  const frontEnd = await startKernel(t, realKernel);
  const { content } = await frontEnd.execute('p(42).', { user_expressions: { good: 'p(X)', bad: 'p(' } });
  t.like(content, { status: 'ok', user_expressions: { good: { status: 'ok' }, bad: { status: 'error' } } });
  t.regex(content.user_expressions.good.data['text/plain'], /42/);
});

test.serial('a user expression cannot change the rules', async (t) => {
  const frontEnd = await startKernel(t, realKernel);
  const user_expressions = { adds: 'p(X). p(7)', resets: 'true. #reset', twin: 'p(42).', noted: 'p(X) % any' };
  const { content } = await frontEnd.execute('p(42).', { user_expressions });
  t.deepEqual(
    Object.values(content.user_expressions).map(({ status }) => status),
    ['error', 'error', 'ok', 'ok'],
  );
  t.regex((await frontEnd.execute('?- findall(X, p(X), All).')).text, /All = \[42\]/);
});
