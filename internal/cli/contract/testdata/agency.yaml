# An invented definition that agrees with Cantus. It is not CISAC's.
openapi: 3.0.1
info: {title: Invented agency API, version: 1.0}
servers:
  - url: https://registry.invalid
paths:
  /submission:
    post:
      requestBody: {$ref: '#/components/requestBodies/One'}
      responses: &done {200: {description: Done}}
    put:
      parameters:
        - &preferred {name: preferredIswc, in: query, required: true, schema: {$ref: '#/components/schemas/Iswc'}}
      requestBody: {$ref: '#/components/requestBodies/One'}
      responses: *done
    delete:
      parameters:
        - *preferred
        - &agency {name: agency, in: query, required: true, schema: {type: string, minLength: 3, maxLength: 3}}
        - &workcode {name: workcode, in: query, required: true, schema: {type: string}}
        - {name: sourceDb, in: query, required: true, schema: {type: integer}}
        - {name: reasonCode, in: query, required: true, schema: {type: string}}
      responses: *done
  /submission/batch:
    post: {requestBody: {$ref: '#/components/requestBodies/Many'}, responses: *done}
    put: {requestBody: {$ref: '#/components/requestBodies/Many'}, responses: *done}
  /iswc/searchByIswc:
    get:
      parameters:
        - {name: iswc, in: query, required: true, schema: {$ref: '#/components/schemas/Iswc'}}
      responses: *done
  /iswc/searchByIswc/batch:
    post:
      requestBody: {content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Reference'}}}}}
      responses: *done
  /iswc/searchByAgencyWorkCode:
    get:
      parameters:
        - *agency
        - {name: workCode, in: query, required: true, schema: {type: string}}
      responses: *done
  /iswc/searchByAgencyWorkCode/batch:
    post:
      requestBody: {content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/WorkNumber'}}}}}
      responses: *done
  /iswc/searchByTitleAndContributor:
    post:
      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/TitleSearch'}}}}
      responses: *done
  /iswc/merge:
    parameters: [*preferred, *agency]
    post:
      requestBody: {required: true, content: {application/json: {schema: {$ref: '#/components/schemas/Merge'}}}}
      responses: *done
    delete: {parameters: [*workcode], responses: *done}
  /iswc/workflowTasks:
    parameters: [*agency]
    get:
      parameters:
        - {name: showWorkflows, in: query, required: true, schema: {type: string, enum: [AssignedToMe, CreatedByMe]}}
        - {name: status, in: query, schema: {type: array, items: {$ref: '#/components/schemas/Status'}}}
        - {name: startIndex, in: query, schema: {type: integer}}
        - {name: pageLength, in: query, schema: {type: integer}}
      responses: *done
    patch:
      requestBody: {content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/TaskUpdate'}}}}}
      responses: *done
components:
  securitySchemes:
    inHeader: {type: apiKey, in: header, name: Ocp-Apim-Subscription-Key}
    inQuery: {type: apiKey, in: query, name: subscription-key}
  requestBodies:
    One: {content: {application/json: {schema: {$ref: '#/components/schemas/Submission'}}}}
    Many: {content: {application/json: {schema: {type: array, maxItems: 100, items: {$ref: '#/components/schemas/Item'}}}}}
  schemas:
    Iswc: {type: string, pattern: 'T[0-9]{10}'}
    Status: {type: string, enum: [Outstanding, Approved, Rejected, Cancelled]}
    Item:
      required: [submissionId, submission]
      properties:
        submissionId: {type: integer, format: int32}
        submission: {$ref: '#/components/schemas/Submission'}
    Submission:
      allOf:
        - $ref: '#/components/schemas/Work'
        - required: [agency, sourcedb, workcode, category, id]
          properties:
            id: {type: integer, readOnly: true}
            agency: {type: string, minLength: 3, maxLength: 3}
            sourcedb: {type: integer, format: int32}
            workcode: {type: string, maxLength: 20}
            category: {type: string, enum: [DOM, INT]}
            preferredIswc: {$ref: '#/components/schemas/Iswc'}
            disambiguation: {type: boolean}
            disambiguationReason: {type: string, enum: [DIT, DIA, DIE, DIC, DIP, DIV]}
            disambiguateFrom: {type: array, items: {$ref: '#/components/schemas/Reference'}}
            bvltr: {type: string, enum: [Background, Logo, Theme, Visual, RolledUpCue]}
            derivedWorkType: {type: string, enum: [ModifiedVersion, Excerpt, Composite]}
            derivedFromIswcs:
              type: array
              items:
                oneOf:
                  - $ref: '#/components/schemas/Reference'
                  - {required: [title], properties: {title: {type: string}}}
            performers: {type: array, items: {$ref: '#/components/schemas/Performer'}}
            instrumentation: {type: array, items: {properties: {code: {type: string, maxLength: 3}}}}
            additionalIdentifiers: {properties: {isrcs: {type: array, items: {type: string}}}}
    Work:
      type: object
      required: [originalTitle, interestedParties]
      properties:
        originalTitle: {type: string}
        otherTitles: {type: array, items: {$ref: '#/components/schemas/Title'}}
        interestedParties: {type: array, minItems: 1, items: {$ref: '#/components/schemas/Party'}}
    Title:
      required: [title, type]
      properties:
        title: {type: string}
        type: {type: string, enum: [CT, OT, RT, AT, ET, ST, TO, OA, TE, FT, IT, TT, PT, OL, AL]}
    Party:
      required: [nameNumber, role]
      properties:
        nameNumber: {type: integer, format: int64}
        role: {type: string, enum: [C, CA, A, AR, AD, TR, SA, SR, E, AM]}
    Performer:
      required: [lastName]
      properties:
        firstName: {type: string}
        lastName: {type: string}
    Reference: {required: [iswc], properties: {iswc: {$ref: '#/components/schemas/Iswc'}}}
    WorkNumber: {properties: {agency: {type: string}, workCode: {type: string}}}
    TitleSearch:
      properties:
        titles: {type: array, items: {$ref: '#/components/schemas/Title'}}
        interestedParties: {type: array, items: {properties: {nameNumber: {type: integer}, role: {type: string}}}}
    Merge: {properties: {iswcs: {type: array, items: {$ref: '#/components/schemas/Iswc'}}}}
    TaskUpdate:
      properties:
        taskId: {type: integer}
        workflowType: {type: string, enum: [UpdateApproval, MergeApproval, DemergeApproval]}
        status: {$ref: '#/components/schemas/Status'}
        workflowMessage: {type: string, maxLength: 200}
