import type Database from 'better-sqlite3';
import { type Phrase, phraseOf } from '../../../shared/phrase.ts';
import { decisiveOf } from '../../inspection/decide.ts';
import type { Correction, Entry, NumberedResult, PartRecord } from '../records.ts';
import { LIST, sql } from './database.ts';
import { layoutOf, type Readings, readingOf } from './layouts.ts';
import { type PackedPhrase, TermWriter } from './terms.ts';
import { insertTexts } from './texts.ts';

/** An extension may have given a sentence alone. */
const phraseIn = (given: Phrase | undefined, sentence: string | null): Phrase | null =>
  given ?? (sentence === null ? null : phraseOf(sentence));

function insertFinding(database: Database.Database, part: PartRecord, own: NumberedResult): void {
  const terms = new TermWriter(database, own.id);
  const partId = decisiveOf(part.results).id;
  const reason = phraseIn(own.reasonPhrase, own.reason);
  const fault = phraseIn(own.faultPhrase, own.fault);
  const readings: Readings<PackedPhrase> = own.tools.map((tool) => {
    const toolReason = phraseIn(tool.reasonPhrase, tool.reason);
    return readingOf(tool, toolReason && terms.pack(toolReason));
  });
  sql(
    database,
    `INSERT OR IGNORE INTO findings VALUES (@id, @part, @began, @time, @batch, @recipe, @revision, @draft,
       @device, @inspection, @pass, @cause, @reason, @fault, @code, @cycleMs, @plcId, @layout, @readings)`,
  ).run({
    id: own.id,
    part: partId,
    began: part.began,
    time: Date.parse(own.time) || part.began,
    batch: part.batchId,
    recipe: part.recipe.key,
    revision: own.revision,
    draft: Number(own.draft),
    device: own.deviceId,
    inspection: own.inspection,
    pass: Number(own.pass),
    cause: own.cause,
    reason: reason && JSON.stringify(terms.pack(reason)),
    fault: fault && terms.fault(fault),
    code: own.code,
    cycleMs: own.cycleMs || 0,
    plcId: own.partId,
    layout: terms.add(layoutOf(own)),
    readings: JSON.stringify(readings),
  });
  insertTexts(database, partId, own);
}

/** Makes a part of each of these findings that is the decisive one. */
export function deriveParts(database: Database.Database, findingIds: unknown[]): void {
  sql(
    database,
    `INSERT OR IGNORE INTO parts SELECT id, began, time, batch, recipe, pass, fault
     FROM findings WHERE id IN ${LIST} AND id = +part`,
  ).run(JSON.stringify(findingIds));
}

/** A part that is there already stays as it is, so a write whose answer was lost can be repeated. */
export function insertParts(database: Database.Database, parts: PartRecord[]): void {
  for (const part of parts) {
    for (const result of part.results) insertFinding(database, part, result);
  }
  deriveParts(
    database,
    parts.map(({ results }) => decisiveOf(results).id),
  );
}

function correct(database: Database.Database, correction: Correction): void {
  for (const table of ['findings', 'parts']) {
    sql(
      database,
      `UPDATE ${table} SET time = min(time - @by, @latest), began = min(began - @by, @latest)
       WHERE id >= @firstId AND id < @endId`,
    ).run(correction);
  }
}

/** After the parts, since a correction may be meant for them. */
export function writeBesideParts(database: Database.Database, entry: Entry): void {
  const keepRecipe = sql(
    database,
    'INSERT INTO recipes VALUES (@key, @id) ON CONFLICT DO UPDATE SET id = @id WHERE id != @id',
  );
  const keepBatch = sql(
    database,
    `INSERT INTO batches VALUES (@id, @name, @since, @until) ON CONFLICT DO UPDATE
     SET since = @since, until = @until WHERE since != @since OR until IS NOT @until`,
  );
  for (const { recipe } of entry.parts) keepRecipe.run(recipe);
  for (const batch of entry.batches) keepBatch.run(batch);
  for (const correction of entry.corrections) correct(database, correction);
  sql(database, "REPLACE INTO state VALUES ('ledger', ?)").run(entry.ledger);
}
