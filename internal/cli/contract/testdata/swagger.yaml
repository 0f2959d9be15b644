# An invented definition of three operations. It is not CISAC's.
swagger: 2.0
info: {title: Invented agency API, version: 1.0}
host: registry.invalid
schemes: [https]
securityDefinitions:
  inHeader: {type: apiKey, in: header, name: Ocp-Apim-Subscription-Key}
paths:
  /iswc/merge:
    post:
      consumes: [application/json, application/xml]
      parameters:
        - {name: preferredIswc, in: query, required: true, type: string}
        - {name: agency, in: query, required: true, type: string}
        - {name: merge, in: body, schema: {$ref: '#/definitions/Merge'}}
      responses: {204: {description: Done}}
  /iswc/searchByIswc/batch:
    post:
      parameters:
        - {name: searches, in: body, schema: {type: array, items: {type: object, properties: {iswc: {type: integer}}}}}
      responses: {207: {description: Done}}
  /iswc/workflowTasks:
    get:
      parameters:
        - {name: agency, in: query, type: string}
        - {name: showWorkflows, in: query, type: string, enum: [AssignedToMe]}
        - {name: status, in: query, type: array, collectionFormat: multi, items: {type: string, enum: [Outstanding, Approved, Rejected]}}
        - {name: startIndex, in: query, type: integer}
        - {name: pageLength, in: query, type: integer}
      responses: {200: {description: Done}}
definitions:
  Merge: {type: object, properties: {ISWCs: {type: array, items: {type: string}}}}
