/**
 * Works something out from the content of one file, or gives what an earlier run has worked out from the same content.
 * That spares a run in which nothing has changed from loading the parser. The result must be data that JSON keeps.
 */
export type Derive = <Data>(topic: string, file: string, content: string | Uint8Array, workOut: () => Data) => Data;

export const deriveAfresh: Derive = (_topic, _file, _content, workOut) => workOut();
