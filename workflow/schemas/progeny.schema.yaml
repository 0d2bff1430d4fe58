$schema: https://json-schema.org/draft/2020-12/schema
description: A row for each lane or alignment file of each progeny.
type: object
additionalProperties: false
required: [sample, progeny]
properties:
  sample: { description: the name of the sample that has the draft, type: string }
  progeny: { description: the progeny's name, type: string }
  r1: { description: the first mates or single reads, type: string, format: reads }
  r2: { description: the second mates, type: string, format: reads }
  interleaved: { description: both mates in turn, type: string, format: reads }
  alignments: { description: BAM or CRAM against the draft, type: string, format: file }
  notes: { description: free text, type: string }
