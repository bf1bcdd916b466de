/** Runs a notebook's cells in order, and fills in their outputs. */
import {
  isCode,
  type ICodeCell,
  type ILanguageInfoMetadata,
  type INotebookContent,
  type IOutput,
} from '@jupyterlab/nbformat';
import type { Kernel, KernelMessage } from '@jupyterlab/services';
import { kernelName, kernelSpec } from '../package.js';
import type { Grounds, InputFile, Setting } from '../session/contract.js';
import type { KernelProcess } from './kernel-process.js';
import { joined } from './read-notebook.js';

/** Cells are numbered as in their prompts and in the kernel's messages: code cells that run, from 1. */
export interface RunObserver {
  cellStarted(number: number, total: number): void;
  /** The kernel's progress line. */
  progress(text: string): void;
  cellFinished(cell: ICodeCell): void;
}

export interface RunSummary {
  total: number;
  /** How many cells are tagged `skip-execution`. They are not in the total. */
  skipped: number;
  /** The cell that ended the run with an error. */
  failed?: number;
  /** Each time that a cell read one. */
  files: InputFile[];
  /** What each cell's checks ranged over. */
  settings: Map<ICodeCell, Setting[]>;
  /** The outputs of a `#report.` before each `#reset` and after the last cell, which are no part of the notebook. */
  closing: IOutput[];
}

export async function executeNotebook(
  notebook: INotebookContent,
  kernelProcess: KernelProcess,
  observer: RunObserver,
): Promise<RunSummary> {
  // The client loads while the kernel starts.
  const [address, { connect }] = await Promise.all([kernelProcess.address(), import('./client.js')]);
  const kernel = connect(address);
  try {
    const info = await kernelProcess.whileAlive(kernel.info);
    notebook.metadata.language_info = info.language_info as ILanguageInfoMetadata;
    notebook.metadata.kernelspec = {
      name: kernelName,
      display_name: kernelSpec.display_name,
      language: kernelSpec.language,
    };

    const written = notebook.cells.filter(isCode).filter((cell) => joined(cell.source).trim() !== '');
    const cells = written.filter((cell) => !hasTag(cell, 'skip-execution'));
    const skipped = written.length - cells.length;
    const summary: RunSummary = { total: cells.length, skipped, files: [], settings: new Map(), closing: [] };
    const close = async (): Promise<void> => {
      const cell: ICodeCell = {
        cell_type: 'code',
        source: '#report.',
        metadata: {},
        outputs: [],
        execution_count: null,
      };
      await kernelProcess.whileAlive(executeCell(kernel, cell, observer, false));
      summary.closing.push(...cell.outputs);
    };
    for (const [index, cell] of cells.entries()) {
      observer.cellStarted(index + 1, cells.length);
      if (/#\s*reset/.test(joined(cell.source))) await close();
      const reply = await kernelProcess.whileAlive(executeCell(kernel, cell, observer)).catch((cause: Error) => {
        throw new Error(`cell ${index + 1}: ${cause.message}`, { cause });
      });
      observer.cellFinished(cell);
      summary.files.push(...(reply.eventcalc?.files ?? []));
      summary.settings.set(cell, reply.eventcalc?.settings ?? []);
      if (reply.status !== 'ok' && !hasTag(cell, 'raises-exception')) return { ...summary, failed: index + 1 };
    }
    await close();
    return summary;
  } finally {
    kernel.dispose();
  }
}

interface Reply {
  status: string;
  eventcalc?: Grounds;
}

async function executeCell(
  kernel: Kernel.IKernelConnection,
  cell: ICodeCell,
  observer: RunObserver,
  isCounted = true,
): Promise<Reply> {
  const request = { code: joined(cell.source), allow_stdin: false, store_history: isCounted };
  const future = kernel.requestExecute(request, true, { cellId: cell.id as string });
  future.onIOPub = (message) => record(message, cell, observer);
  const { content } = await future.done;
  cell.execution_count = content.execution_count;
  return content;
}

function record({ header, content }: KernelMessage.IIOPubMessage, cell: ICodeCell, observer: RunObserver): void {
  const { transient, ...fields } = content as KernelMessage.IDisplayDataMsg['content'];
  // The progress line is the only display that the kernel names.
  if (transient?.display_id) observer.progress(fields.data['text/plain'] as string);
  else if (header.msg_type === 'clear_output') cell.outputs = [];
  else if (['display_data', 'execute_result', 'error'].includes(header.msg_type)) {
    cell.outputs.push({ output_type: header.msg_type, ...fields } as IOutput);
  }
}

/** The tags are those of Jupyter's own tools. */
export function hasTag({ metadata }: ICodeCell, tag: 'skip-execution' | 'raises-exception'): boolean {
  return Array.isArray(metadata.tags) && metadata.tags.includes(tag);
}
