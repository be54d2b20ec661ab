// The build defines these from the folder docs/examples.

/** The text of each problem file, by its name without the ending. */
declare const EXAMPLE_TO_TEXT: Readonly<Record<string, string>>;
/** The meshes and surfaces that the examples name, in base 64. */
declare const FILE_TO_CONTENT: Readonly<Record<string, string>>;
