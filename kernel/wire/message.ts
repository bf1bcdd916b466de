/** Jupyter messages, and the headers of those that the kernel sends. */
import { v4 as uuid } from 'uuid';
import type { Dictionary } from './frames.js';

export const protocolVersion = '5.5';

export interface Header {
  msg_id: string;
  msg_type: string;
  session: string;
  username: string;
  date: string;
  version?: string;
}

export interface Message<Content = Dictionary> {
  header: Header;
  parent_header: Partial<Header>;
  metadata: Dictionary;
  content: Content;
}

/** A message with the identities that route a reply back to its sender. */
export interface Received extends Message {
  route: Buffer[];
}

/** Identifies this process: a front end that sees it change knows that the kernel restarted. */
const session = uuid();

export function createMessage(type: string, content: object, parent?: Message): Message<object> {
  const date = new Date().toISOString();
  return {
    header: { msg_id: uuid(), msg_type: type, session, username: 'eventcalc', date, version: protocolVersion },
    parent_header: parent?.header ?? {},
    metadata: {},
    content,
  };
}
