/** What the extension uses of JupyterLab. Its own packages, with their hundreds of dependencies, are not installed. */
import type * as Language from '@codemirror/language';
import type * as Services from '@jupyterlab/services';

/** The modules that JupyterLab shares with its extensions. */
export interface Shared {
  '@codemirror/language': typeof Language;
  '@jupyterlab/services': typeof Services;
  '@jupyterlab/codemirror': { IEditorLanguageRegistry: Token<LanguageRegistry> };
  '@jupyterlab/notebook': {
    INotebookTracker: Token<NotebookTracker>;
    NotebookActions: {
      executionScheduled: { connect(slot: (sender: unknown, args: { notebook: unknown }) => void): void };
    };
  };
}

export type Import = <Name extends keyof Shared>(name: Name) => Promise<Shared[Name]>;

interface Token<Service> {
  readonly service?: Service;
}

export interface Plugin<Service = undefined> {
  id: string;
  description: string;
  autoStart: true;
  requires?: [Token<Service>];
  activate(application: unknown, service: Service): void;
}

export interface LanguageRegistry {
  addLanguage(language: {
    name: string;
    displayName: string;
    alias: string[];
    mime: string;
    extensions: string[];
    support: Language.LanguageSupport;
  }): void;
  findByName(name: string): { extensions?: string[] } | null;
}

export interface NotebookTracker {
  find(test: (panel: NotebookPanel) => boolean): NotebookPanel | undefined;
}

export interface NotebookPanel {
  content: unknown;
  model: { cells: Iterable<{ id: string; type: string; sharedModel: { getSource(): string } }> } | null;
  sessionContext: { session: Services.Session.ISessionConnection | null };
}
