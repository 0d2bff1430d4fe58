$schema: https://json-schema.org/draft/2020-12/schema
description: The workflow's settings; config/README.md explains each.
type: object
additionalProperties: false
required: [name, genome, topology, read_lengths, coverage]
properties:
  name: { type: string }
  genome: { type: string }
  topology: { enum: [circular, linear] }
  molecules: { type: [integer, "null"], minimum: 1, default: null }
  strands: { enum: [both, forward], default: both }
  read_lengths:
    type: array
    items: { type: integer, minimum: 2 }
    minItems: 1
    uniqueItems: true
  coverage: { type: number, exclusiveMinimum: 0 }
  substitution_rate: { type: number, minimum: 0, maximum: 0.5, default: 0.0 }
  insertion_rate: { type: number, minimum: 0, maximum: 0.5, default: 0.0 }
  deletion_rate: { type: number, minimum: 0, maximum: 0.5, default: 0.0 }
  seed: { type: integer, minimum: 0, default: 1 }
