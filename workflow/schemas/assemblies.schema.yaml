$schema: https://json-schema.org/draft/2020-12/schema
description: A row for each assembly that was made elsewhere.
type: object
additionalProperties: false
required: [sample, assembly]
properties:
  sample: { description: the sample's name, type: string }
  assembly: { description: a file of contigs, type: string, format: sequences }
  name: { description: what the report calls it, type: string }
  polish: { description: whether the sample's reads polish it, type: boolean, default: false }
  notes: { description: free text, type: string }
