/** Tells the kernel which cells have code, so that one that was merged, emptied or turned into text leaves no rules. */
import type { KernelMessage } from '@jupyterlab/services';
import type { Import, NotebookPanel, NotebookTracker, Plugin } from './jupyterlab.js';

export async function cellsPlugin(load: Import): Promise<Plugin<NotebookTracker>> {
  const { INotebookTracker, NotebookActions } = await load('@jupyterlab/notebook');
  const { createMessage } = (await load('@jupyterlab/services')).KernelMessage;

  function listCells({ model, sessionContext: { session } }: NotebookPanel): void {
    if (!model || session?.kernel?.name !== 'eventcalc') return;
    const cells = [...model.cells]
      .filter(({ type, sharedModel }) => type === 'code' && sharedModel.getSource().trim() !== '')
      .map(({ id }) => id);
    // A session's id outlasts both a renaming of its notebook and a reloading of the page.
    const content = { notebook: session.id, cells };
    const options = { msgType: 'eventcalc_cells', channel: 'shell', session: session.kernel.clientId, content };
    // The library's types know only the standard messages.
    session.kernel.sendShellMessage(
      createMessage(options as unknown as KernelMessage.IOptions<KernelMessage.IInfoRequestMsg>),
    );
  }

  return {
    id: 'eventcalc:cells',
    description: 'Tells the Event Calculus kernel which code cells exist.',
    autoStart: true,
    requires: [INotebookTracker],
    activate(_, notebooks) {
      /** "Run All" schedules all its cells at once, and one list does for them all. */
      const justListed = new Set<unknown>();
      NotebookActions.executionScheduled.connect((_, { notebook }) => {
        const panel = notebooks.find(({ content }) => content === notebook);
        if (!panel || justListed.has(notebook)) return;
        justListed.add(notebook);
        queueMicrotask(() => justListed.delete(notebook));
        listCells(panel);
      });
    },
  };
}
