$schema: https://json-schema.org/draft/2020-12/schema
description: A row for each two mate files, or each interleaved file.
type: object
additionalProperties: false
required: [sample]
properties:
  sample: { description: the sample's name, type: string }
  r1: { description: the first mates, type: string, format: reads }
  r2: { description: the second mates, type: string, format: reads }
  interleaved: { description: both mates in turn, type: string, format: reads }
  library: { description: a name for the files that share an insert size, type: string }
  orientation: { description: how the mates face, type: string, enum: [inward, outward] }
  insert_size: { description: the mean in bases, type: number, minimum: 20, maximum: 200000 }
  insert_sd: { description: its standard deviation, type: number, minimum: 0 }
  notes: { description: free text, type: string }
