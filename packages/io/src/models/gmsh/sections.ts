import { decodeText } from '../../problem-file/decode.js';
import { asUtf8, Cursor } from '../cursor.js';
import { Contents } from './contents.js';
import { VERSION_2_SECTIONS } from './version-2.js';
import { VERSION_4_SECTIONS } from './version-4.js';

const VERSION_CURE = 'Save it as version 4.1 or 2.2: gmsh FILE -save -format msh41 -o NEW.msh';
const LONGEST_NAME = 256;

/** Reads every section that says something about the mesh, and passes the others. */
export function readSections(bytes: Uint8Array): Contents {
  const cursor = new Cursor(asUtf8(bytes));
  const { contents, readers } = readFormat(cursor);
  for (let section = cursor.word(); section !== ''; section = cursor.word()) {
    if (!/^\$\w+$/.test(section) || section.startsWith('$End')) {
      throw cursor.unexpected('a section, such as $Nodes', section);
    }
    const read = section === '$PhysicalNames' ? readNames : readers[section];
    if (!read) {
      skipSection(cursor, section);
      continue;
    }
    if (cursor.binary) cursor.nextLine();
    read(contents);
    expectEnd(cursor, section);
  }
  return contents;
}

function readFormat(cursor: Cursor): { contents: Contents; readers: typeof VERSION_2_SECTIONS } {
  let first = cursor.word();
  for (; first === '$Comments'; first = cursor.word()) skipSection(cursor, first);
  if (first === '$NOD') throw cursor.fault(`Gmsh format 1 is not supported. ${VERSION_CURE}`);
  if (first !== '$MeshFormat') {
    throw cursor.fault(
      'expected $MeshFormat, with which a Gmsh .msh file starts. Mesh a .geo file first, with gmsh -2 or -3. An STL file goes under domain, as stl.',
    );
  }
  const version = cursor.decimal('a version');
  if (![2, 2.1, 2.2, 4.1].includes(version)) {
    const shown = Number.isInteger(version) ? version.toFixed(1) : version;
    throw cursor.fault(`Gmsh format ${shown} is not supported. ${VERSION_CURE}`);
  }
  const [kind, dataBytes] = [cursor.integer('0 or 1'), cursor.integer('a data size')];
  if (kind !== 0) {
    if (kind !== 1) throw cursor.unexpected('0 for ASCII or 1 for binary', String(kind));
    if (dataBytes !== 8 && (dataBytes !== 4 || version < 4)) {
      throw cursor.unexpected('a data size of 8', String(dataBytes));
    }
    cursor.nextLine();
    cursor.binary = true;
    const one = cursor.int32('the byte order');
    if (one !== 1 && one !== 1 << 24) throw cursor.unexpected('a binary 1', String(one));
    cursor.littleEndian = one === 1;
  }
  expectEnd(cursor, first);
  return version < 4
    ? { contents: new Contents(cursor, 4), readers: VERSION_2_SECTIONS }
    : { contents: new Contents(cursor, dataBytes), readers: VERSION_4_SECTIONS };
}

function readNames(contents: Contents): void {
  const { cursor } = contents;
  for (
    let left = contents.count('names', cursor.integer('the number of names'));
    left > 0;
    left--
  ) {
    const key = `${cursor.integer('a dimension')} ${cursor.integer('a physical tag')}`;
    const line = cursor.restOfLine();
    if (line.length > LONGEST_NAME || line.some((byte) => byte < 9)) {
      throw cursor.fault(
        `a physical name must be text of at most ${LONGEST_NAME} bytes. Rename it.`,
      );
    }
    const name = decodeText(line).text.trim();
    contents.groupToName.set(key, /^"(.*)"$/.exec(name)?.[1] ?? name);
  }
}

function expectEnd(cursor: Cursor, section: string): void {
  const [wanted, found] = [`$End${section.slice(1)}`, cursor.word()];
  if (found !== wanted) throw cursor.unexpected(wanted, found);
}

function skipSection(cursor: Cursor, section: string): void {
  const wanted = `$End${section.slice(1)}`;
  for (let word = cursor.word(); word !== wanted; word = cursor.word()) {
    if (word === '') throw cursor.truncated(wanted);
  }
}
