/**
 * Each entity has a record of four texels at its id, which all cameras and passes share:
 *
 *     words 0–11   the world matrix, as three rows
 *     word 12      red, green, blue, flags                   a byte each
 *     word 13      opacity, first parameter                  16 bits each
 *     word 14      address of its vertices, texture layer    24 and 8 bits
 *     word 15      texture page, second parameter            16 bits each
 *
 * The parameters and the upper six flags belong to whichever plugin takes the entity out of the opaque queue.
 */
export const RECORD_WORDS = 16;

export const RECORD_BYTE = { flags: 51, layer: 59 } as const;
export const RECORD_SHORT = { opacity: 26, firstParameter: 27, page: 30, secondParameter: 31 } as const;

export const FLAG_LIT = 1;
export const FLAG_PREMULTIPLIED = 2;
