import { fileURLToPath } from 'node:url';

/** A file of this package. The source, the compiled files and the bundle all lie two folders below its top. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
