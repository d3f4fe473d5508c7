import { eventChannel } from '@servehttp/core';

/** A stored value could not be read, and was treated as absent. */
export const damagedValues = eventChannel<{ key: string }>('redis', 'damaged-value');
