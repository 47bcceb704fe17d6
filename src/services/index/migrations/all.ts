import type { Migration } from '../../system/index.js';
import { notes } from './001-notes.js';
import { passages } from './002-passages.js';
import { unreadDocuments } from './003-unread-documents.js';
import { pieces } from './004-pieces.js';

export const INDEX_MIGRATIONS: readonly Migration[] = [notes, passages, unreadDocuments, pieces];
