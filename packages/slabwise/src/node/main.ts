import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError, type CommanderError } from 'commander';
import type { InspectFlags } from './commands/inspect.js';
import type { RunFlags } from './commands/run.js';
import { ExitStatus, printableLines, type Terminal } from './terminal.js';

const MOST_THREADS = 1024;

const EXAMPLES = `
Examples:
  slabwise run discs.yaml --out results
  slabwise run discs.yaml --set space.order=2 --set 'mesh.cells=[40, 80]' --json
  slabwise inspect discs.yaml --at 0.5

Exit status: 0 done, 1 the computation failed, 2 bad input, 130 interrupted.`;

/** Runs one command line, and gives its exit status. A command's code loads only when it runs. */
export async function main(argv: readonly string[], terminal: Terminal): Promise<number> {
  let status: number = ExitStatus.done;
  const program = new Command('slabwise')
    .description('Solves PDEs on domains that move, merge and split.')
    .version(ownVersion())
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Add --help for usage.')
    .exitOverride()
    .configureOutput({
      writeOut: terminal.out,
      writeErr: terminal.err,
      outputError: (text, write) => write(printableLines(text.trimEnd().split('\n'))),
    });

  problemCommand(program, 'run', 'solve a problem, and write the solution for ParaView')
    .option(
      '--out <dir>',
      'the output folder (output/NAME after the file; none with --json)',
      folder,
    )
    .option('--threads <n>', 'the most threads to use; the solver uses one at present', threadCount)
    .action(async (file: string, flags: RunFlags) => {
      status = await (await import('./commands/run.js')).runCommand(file, flags, terminal);
    });
  problemCommand(program, 'inspect', 'measure the domain; needs only mesh and domain')
    .option('--at <t>', "the instant to look at (the problem's start)", instant)
    .action(async (file: string, flags: InspectFlags) => {
      status = await (await import('./commands/inspect.js')).inspectCommand(file, flags, terminal);
    });

  try {
    await program.parseAsync(argv, { from: 'user' });
    return status;
  } catch (error) {
    const { code, exitCode } = error as Partial<CommanderError>;
    if (!code?.startsWith('commander.')) throw error;
    return exitCode === 0 ? ExitStatus.done : ExitStatus.badInput;
  }
}

function problemCommand(program: Command, name: string, description: string): Command {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'a problem file, in YAML or JSON')
    .option(
      '--set <path=value>',
      'replace a key with a YAML value; null removes it (repeatable)',
      collect,
    )
    .option(
      '--plugin <module>',
      "add the methods of a module's default export (repeatable)",
      collect,
    )
    .option('--json', 'print the result as one JSON document');
}

function folder(text: string): string {
  if (text.trim() !== '' && !text.startsWith('--')) return text;
  throw new InvalidArgumentError('Give the name of a folder.');
}

function threadCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_THREADS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
}

function instant(text: string): number {
  const time = Number(text.replace('\u2212', '-'));
  if (text.trim() !== '' && Number.isFinite(time)) return time;
  throw new InvalidArgumentError('Give a number, such as 0.5.');
}

/** The source, the compiled files and the bundle all lie two folders below the manifest. */
function ownVersion(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
