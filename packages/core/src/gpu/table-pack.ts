import type { Device } from './device.ts';
import { type Table, createTable } from './table.ts';
import type { Uploadable } from './uniforms.ts';

/**
 * Copies of tables, one after another in one texture, for a shader that has too few samplers to give each its own. It
 * holds only those that such a shader has asked for, so most games never have one.
 */
export interface TablePack extends Uploadable {
  /** A table's first texel in the pack, and how many it has. Each upload brings that array up to date. */
  spanOf(table: Table): Int32Array;
}

/** `from` and `to` bound the texels that have changed since they were copied. */
interface Member {
  table: Table;
  span: Int32Array;
  from: number;
  to: number;
}

export function createTablePack(device: Device): TablePack {
  const pack = createTable(device, 1);
  const members: Member[] = [];

  function copyChanges(member: Member, start: number): void {
    const { table, span } = member;
    const length = table.words.length / 4;
    if (span[0] !== start || span[1] !== length) Object.assign(member, { from: 0, to: length });
    span[0] = start;
    span[1] = length;
    if (member.from >= member.to) return;
    pack.touch(start + member.from, start + member.to);
    pack.words.set(table.words.subarray(member.from * 4, member.to * 4), (start + member.from) * 4);
    member.from = length;
    member.to = 0;
  }

  function join(table: Table): Member {
    const member = { table, span: new Int32Array(2), from: 0, to: 0 };
    table.onTouch = (from, to) => {
      member.from = Math.min(member.from, from);
      member.to = Math.max(member.to, to);
    };
    members.push(member);
    return member;
  }

  return {
    spanOf: (table) => (members.find((member) => member.table === table) ?? join(table)).span,
    upload() {
      for (let i = 0, start = 0; i < members.length; start += members[i++].span[1]) copyChanges(members[i], start);
      return pack.upload();
    },
  };
}
