openapi: 3.1.0
info:
  title: partshot
  version: 0.1.0
  summary: Pictures of large CAD and BIM models with parts highlighted, and picks in them.
  description: |
    Upload a model as a scene, then ask for a picture of it, or for the parts at a pixel. Requests hold no
    state: each names its own camera and styles.

    Parts go by tree index. Index 0 is the whole model, and the file's nodes follow depth first, so a subtree
    is one range. Positions are in the model's own axes and units, and pixel (0, 0) is the top left.

    Every GET also answers HEAD, and every path answers OPTIONS with 204. A method that a path lacks is a 405
    with `Allow`. Every response has `X-Request-Id`, and every error is a `Problem`.
  license: { name: MIT, identifier: MIT }
servers:
  - url: http://127.0.0.1:8080
    description: Where `partshot serve` listens by default.
security:
  - {}
  - token: []
  - { signature: [], expires: [] }
tags:
  - { name: views, description: Pictures and picks. }
  - { name: scenes, description: Models and what they hold. }
  - { name: service, description: The daemon itself. }

paths:
  /v1/scenes/{id}/render:
    parameters: &view-parameters
      - $ref: '#/components/parameters/Id'
      - $ref: '#/components/parameters/Revision'
      - $ref: '#/components/parameters/IfNoneMatch'
      - { name: q, in: query, schema: { type: string }, example: '{"camera":{"view":"top"}}',
          description: 'A whole request as JSON. It overrides the body, and the flat fields override both.' }
      - { name: width, in: query, schema: { $ref: '#/components/schemas/Side' }, example: 320,
          description: 'Default 1280.' }
      - { name: height, in: query, schema: { $ref: '#/components/schemas/Side' }, example: 180,
          description: 'Default 720.' }
      - { name: scale, in: query, schema: { type: number, minimum: 0.1, maximum: 8 },
          description: 'Picture pixels to each pixel of `width` and `height`.' }
      - { name: quality, in: query, schema: { $ref: '#/components/schemas/Quality' },
          description: 'Default `medium`.' }
      - { name: background, in: query, schema: { type: string }, example: '1e2430',
          description: 'A colour, whose `#` may be left out, or `transparent`.' }
      - { name: output, in: query, schema: { $ref: '#/components/schemas/Output' }, description: 'Default `color`.' }
      - { name: format, in: query, schema: { $ref: '#/components/schemas/Format' }, description: 'Default `png`.' }
      - { name: compression, in: query, schema: { $ref: '#/components/schemas/Compression' },
          description: 'Default `fast`.' }
      - { name: lossyQuality, in: query, schema: { type: integer, minimum: 1, maximum: 100 },
          description: 'For JPEG and WebP.' }
      - { name: highlight, in: query, schema: { type: string }, example: '12,40-80',
          description: 'Indices and ranges, or a selection as JSON. It adds up with its repeats and the next six.' }
      - { name: highlightName, in: query, schema: { type: string }, example: 'P-101*',
          description: 'A name, with `*` and `?`.' }
      - { name: highlightOnly, in: query, schema: { type: string }, example: '7',
          description: 'Indices and ranges, without their subtrees.' }
      - { name: highlightProperty, in: query, schema: { type: string }, description: '`key` or `key=value`.' }
      - { name: highlightBox, in: query, schema: { type: string }, example: '0,0,0,10,5,10',
          description: 'The lowest corner, then the highest.' }
      - { name: highlightPixel, in: query, schema: { type: string }, example: '20,10',
          description: 'The part seen there.' }
      - { name: highlightExcept, in: query, schema: { type: string }, example: '50-60',
          description: 'Indices and ranges to leave out.' }
      - { name: highlightStyle, in: query, schema: { type: string }, description: 'A `Style` as JSON.' }
      - { name: highlightColor, in: query, schema: { type: string }, example: '00a0ff',
          description: '`highlightStyle.color`.' }
      - { name: tint, in: query, schema: { type: number, minimum: 0, maximum: 1 },
          description: '`highlightStyle.tint`.' }
      - { name: highlightOpacity, in: query, schema: { type: number, minimum: 0, maximum: 1 },
          description: '`highlightStyle.opacity`.' }
      - { name: inFront, in: query, schema: { type: boolean }, description: '`highlightStyle.inFront`.' }
      - { name: outline, in: query, schema: { type: string }, example: 'false',
          description: '`highlightStyle.outline`.' }
      - { name: outlineWidth, in: query, schema: { type: number, minimum: 0, maximum: 16 },
          description: '`highlightStyle.outlineWidth`.' }
      - { name: context, in: query, schema: { $ref: '#/components/schemas/Context' }, description: 'Default `solid`.' }
      - { name: styles, in: query, schema: { type: string }, example: '{"select":"2-9","color":"red"}',
          description: 'A `StyleSet`, or a list of them, as JSON.' }
      - { name: explode, in: query, schema: { type: number, minimum: 0, maximum: 100 },
          description: '`explode.factor`.' }
      - { name: transform, in: query, schema: { type: string }, description: 'A `Transform` as JSON.' }
      - { name: camera, in: query, schema: { type: string },
          description: 'A `Camera` as JSON, such as the value of `X-Camera`.' }
      - { name: fit, in: query, schema: { type: string }, example: '40-80',
          description: '`scene`, `highlight`, or indices and ranges.' }
      - { name: fitName, in: query, schema: { type: string }, example: 'P-101*',
          description: 'Frame the nodes with this name.' }
      - { name: view, in: query, schema: { $ref: '#/components/schemas/Direction' }, description: '`camera.view`.' }
      - { name: azimuth, in: query, schema: { type: number }, description: '`camera.azimuth`.' }
      - { name: elevation, in: query, schema: { type: number, minimum: -90, maximum: 90 },
          description: '`camera.elevation`.' }
      - { name: zoom, in: query, schema: { type: number }, description: '`camera.zoom`.' }
      - { name: padding, in: query, schema: { type: number, minimum: 0, maximum: 0.49 },
          description: '`camera.padding`.' }
      - { name: position, in: query, schema: { type: string }, example: '80,60,80', description: '`camera.position`.' }
      - { name: target, in: query, schema: { type: string }, example: '0,0,0', description: '`camera.target`.' }
      - { name: up, in: query, schema: { type: string }, example: '0,1,0', description: '`camera.up`.' }
      - { name: fov, in: query, schema: { type: number }, description: '`camera.fov`.' }
      - { name: projection, in: query, schema: { $ref: '#/components/schemas/Projection' },
          description: '`camera.projection`.' }
      - { name: viewHeight, in: query, schema: { type: number }, description: '`camera.viewHeight`.' }
      - { name: cameraName, in: query, schema: { type: string }, description: '`camera.name`.' }
      - { name: views, in: query, schema: { type: string }, example: 'front,top',
          description: 'Names of views and sheets with commas between, or JSON. Not for a pick.' }
      - { name: columns, in: query, schema: { $ref: '#/components/schemas/Side' }, description: 'Of the sheet.' }
      - { name: clip, in: query, schema: { type: string }, example: '0,3,0,0,1,0',
          description: 'A point and a normal, or JSON. It may be repeated.' }
      - { name: clipBox, in: query, schema: { type: string }, example: '0,0,0,20,9,20',
          description: 'The lowest corner, then the highest.' }
      - { name: caps, in: query, schema: { type: boolean }, description: 'Default true.' }
      - { name: layers, in: query, schema: { type: string }, description: 'Scene ids with commas between, or JSON.' }
      - { name: bcf, in: query, schema: { type: string }, description: 'A `Viewpoint` as JSON.' }
      - { name: colorBy, in: query, schema: { $ref: '#/components/schemas/ColorBy' },
          description: 'Default `material`.' }
      - { name: colorByWeight, in: query, schema: { type: number, minimum: 0, maximum: 1 }, description: 'Default 1.' }
      - { name: lights, in: query, schema: { type: string }, example: 'default',
          description: '`default`, `file`, or JSON.' }
      - { name: groundShadow, in: query, schema: { type: boolean }, description: 'Default false.' }
      - { name: effects, in: query, schema: { type: string }, example: '{"edges":false}',
          description: 'JSON. A dotted name sets one, as in `effects.ao.radius=2`.' }
      - { name: detail, in: query, schema: { $ref: '#/components/schemas/Detail' }, description: 'Default `auto`.' }
      - { name: culling, in: query, schema: { type: boolean }, description: 'Default true.' }
    get:
      operationId: getRender
      tags: [views]
      summary: Draw a picture, from a URL
      description: >-
        Any field of a `View` can also be set by its dotted path, such as `camera.fov=30` or
        `styles.0.color=red`. A URL over 16 KiB is a 414: send the view by POST.
      responses: &render-responses
        '200': { $ref: '#/components/responses/Picture' }
        '304': { $ref: '#/components/responses/NotModified' }
        '400': { $ref: '#/components/responses/BadRequest' }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/StaleRevision' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '414': { $ref: '#/components/responses/TooLarge' }
        '422': { $ref: '#/components/responses/Unprocessable' }
        '429': { $ref: '#/components/responses/Busy' }
        '503': { $ref: '#/components/responses/Timeout' }
        default: { $ref: '#/components/responses/Failure' }
    post:
      operationId: postRender
      tags: [views]
      summary: Draw a picture
      requestBody:
        description: Read as JSON whatever its Content-Type. An empty body is the default view.
        content:
          application/json:
            schema: { $ref: '#/components/schemas/RenderRequest' }
            examples:
              highlight:
                summary: Parts in front of a ghosted model
                value: { highlight: [{ name: 'P-101*' }], context: ghost, camera: { fit: highlight } }
              styles:
                summary: Colours, a hidden range and a moved part
                value:
                  styles:
                    - { select: ['100-200'], color: red, opacity: 0.5 }
                    - { select: { range: 20-60, except: 30 }, visible: false }
                    - { select: 12, transform: { translate: [0, 2, 0], rotate: [0, 45, 0] } }
              section:
                summary: A plan, cut at 3 m
                value:
                  camera: { view: top, projection: orthographic }
                  clip: [{ point: [0, 3, 0], normal: [0, 1, 0] }]
              sheet:
                summary: Four views of one part, as a JPEG
                value: { width: 400, height: 300, camera: { fit: 12 }, views: standard, format: jpeg }
              lights:
                summary: A low sun
                value:
                  lights: [{ type: directional, direction: [-1, -0.6, -0.4], color: '#fff2dd' }]
                  groundShadow: true
                  effects: { ao: { radius: 2 }, edges: false }
              layers:
                summary: A second scene beside the first
                value: { context: ghost, layers: [{ scene: demo, transform: { translate: [0, 0, 90] } }] }
              depth:
                summary: Distances as a 16-bit PNG
                value: { output: depth }
              ids:
                summary: The part at each pixel, as 32-bit numbers
                value: { output: ids, format: raw }
              bcf:
                summary: A viewpoint from an issue tracker
                value:
                  bcf:
                    perspective_camera:
                      camera_view_point: { x: 60, y: -70, z: 40 }
                      camera_direction: { x: -1, y: 1, z: -0.6 }
                      camera_up_vector: { x: 0, y: 0, z: 1 }
                      field_of_view: 45
                    components: { selection: [{ ifc_guid: 2MF28NhmDBiRVyFakgdbCT }] }
      responses: *render-responses

  /v1/scenes/{id}/pick:
    parameters: *view-parameters
    get:
      operationId: getPick
      tags: [views]
      summary: Find the parts at a place, from a URL
      parameters: &pick-parameters
        - { name: pixel, in: query, schema: { type: string }, example: '20,10', description: 'Where to pick.' }
        - { name: radius, in: query, schema: { type: integer, minimum: 0, maximum: 512 },
            description: 'Round the pixel.' }
        - { name: depth, in: query, schema: { type: integer, minimum: 1, maximum: 1000 },
            description: 'How many parts.' }
        - { name: rect, in: query, schema: { type: string }, example: '0,0,40,20',
            description: 'x, y, width and height.' }
        - { name: ray, in: query, schema: { type: string }, example: '5,50,5,0,-1,0',
            description: 'An origin and a direction.' }
      responses: &pick-responses
        '200': { $ref: '#/components/responses/Hits' }
        '304': { $ref: '#/components/responses/NotModified' }
        '400': { $ref: '#/components/responses/BadRequest' }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/StaleRevision' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '414': { $ref: '#/components/responses/TooLarge' }
        '422': { $ref: '#/components/responses/Unprocessable' }
        '429': { $ref: '#/components/responses/Busy' }
        '503': { $ref: '#/components/responses/Timeout' }
        default: { $ref: '#/components/responses/Failure' }
    post:
      operationId: postPick
      tags: [views]
      summary: Find the parts at a place
      description: >-
        A pick sees what the same view's picture shows, and never what is hidden or cut away: parts in front
        first, then solid and see-through parts by distance, then ghosts.
      parameters: *pick-parameters
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/PickRequest' }
            examples:
              pixel: { summary: Three parts deep, value: { width: 320, height: 180, pixel: [160, 100], depth: 3 } }
              rect: { summary: All seen in a rectangle, value: { width: 320, height: 180, rect: [140, 80, 40, 30] } }
              ray: { summary: Straight down, value: { ray: { origin: [5, 50, 5], direction: [0, -1, 0] } } }
      responses: *pick-responses

  /v1/scenes/{id}/parts:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: postParts
      tags: [views]
      summary: Map the parts of a picture
      description: >-
        Lists every part within the camera's reach, with marks that tell when it moves or changes, and the part
        at each pixel. `partshot check` keeps this beside each baseline.
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/RenderRequest' }
            examples:
              pump: { summary: Round one pump, value: { width: 160, height: 90, camera: { fit: { name: P-101A } } } }
      responses:
        '200':
          description: The part map.
          headers: { Server-Timing: { $ref: '#/components/headers/Server-Timing' } }
          content: { application/json: { schema: { $ref: '#/components/schemas/PartMap' } } }
        '400': { $ref: '#/components/responses/BadRequest' }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '404': { $ref: '#/components/responses/NotFound' }
        '422': { $ref: '#/components/responses/Unprocessable' }
        '429': { $ref: '#/components/responses/Busy' }
        default: { $ref: '#/components/responses/Failure' }

  /v1/scenes:
    get:
      operationId: listScenes
      tags: [scenes]
      summary: List the scenes
      responses:
        '200':
          description: All of them, by id.
          headers: { Cache-Control: { $ref: '#/components/headers/Cache-Control' } }
          content: { application/json: { schema: { $ref: '#/components/schemas/SceneList' } } }
        '401': { $ref: '#/components/responses/Unauthorized' }
        default: { $ref: '#/components/responses/Failure' }

  /v1/scenes/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: getScene
      tags: [scenes]
      summary: Describe a scene
      parameters: &cache-parameters
        - $ref: '#/components/parameters/Revision'
        - $ref: '#/components/parameters/IfNoneMatch'
      responses:
        '200':
          description: The scene.
          headers: &cache-headers
            ETag: { $ref: '#/components/headers/ETag' }
            Cache-Control: { $ref: '#/components/headers/Cache-Control' }
          content: &scene-content
            application/json: { schema: { $ref: '#/components/schemas/Scene' } }
        '304': { $ref: '#/components/responses/NotModified' }
        '400': { $ref: '#/components/responses/BadRequest' }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/StaleRevision' }
        default: { $ref: '#/components/responses/Failure' }
    put:
      operationId: putScene
      tags: [scenes]
      summary: Upload a model
      description: >-
        Answers once the scene is stored and can be drawn. A failed upload leaves the earlier scene of that id
        as it was.
      parameters: &upload-parameters
        - { name: filename, in: query, schema: { type: string }, description: A hint at the format. }
        - { name: up, in: query, schema: { $ref: '#/components/schemas/UpAxis' },
            description: 'The up axis, where the format''s is wrong.' }
      requestBody: &upload-body
        required: true
        description: >-
          A model file, a gzip of one, a zip with its sidecars, or a form of files. The format is told from
          the bytes, whatever the Content-Type.
        content:
          application/octet-stream: { schema: { type: string, format: binary } }
          multipart/form-data:
            schema: { type: object, additionalProperties: { type: string, format: binary } }
      responses: &upload-responses
        '200':
          description: The scene replaced another.
          headers: { Server-Timing: { $ref: '#/components/headers/Server-Timing' } }
          content: *scene-content
        '201':
          description: The scene is new.
          headers:
            Location: { required: true, schema: { type: string }, description: The scene's path. }
            Server-Timing: { $ref: '#/components/headers/Server-Timing' }
          content: *scene-content
        '400': { $ref: '#/components/responses/BadRequest' }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/UnsupportedFormat' }
        '422': { $ref: '#/components/responses/Unprocessable' }
        '429': { $ref: '#/components/responses/Busy' }
        '507': { $ref: '#/components/responses/StorageFull' }
        default: { $ref: '#/components/responses/Failure' }
    post:
      operationId: postScene
      tags: [scenes]
      summary: Upload a model, as PUT does
      parameters: *upload-parameters
      requestBody: *upload-body
      responses: *upload-responses
    delete:
      operationId: deleteScene
      tags: [scenes]
      summary: Delete a scene
      responses:
        '204': { description: It is gone. Renders under way still finish. }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        default: { $ref: '#/components/responses/Failure' }

  /v1/scenes/{id}/nodes:
    get:
      operationId: listNodes
      tags: [scenes]
      summary: List or search a scene's nodes
      parameters:
        - $ref: '#/components/parameters/Id'
        - $ref: '#/components/parameters/Revision'
        - $ref: '#/components/parameters/IfNoneMatch'
        - { name: name, in: query, schema: { type: string }, example: 'P-101*',
            description: 'A pattern, as in a `Selector`. No match is an empty list.' }
        - { name: search, in: query, schema: { type: string },
            description: 'In place of `name`, for a search box: names that hold this text, in any case. It may have `*` and `?`.' }
        - { name: parent, in: query, schema: { $ref: '#/components/schemas/TreeIndex' }, example: 0,
            description: Only this node's children. }
        - { name: limit, in: query, schema: { type: integer, minimum: 1 }, example: 5,
            description: 'Default 1000. A page never holds more than 100,000.' }
        - { name: cursor, in: query, schema: { type: string }, example: '40',
            description: 'The `next` of the page before, or any tree index to start from.' }
      responses:
        '200':
          description: A page of nodes, by tree index.
          headers: *cache-headers
          content: { application/json: { schema: { $ref: '#/components/schemas/NodePage' } } }
        '422': { $ref: '#/components/responses/Unprocessable' }
        '304': { $ref: '#/components/responses/NotModified' }
        '400': { $ref: '#/components/responses/BadRequest' }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/StaleRevision' }
        default: { $ref: '#/components/responses/Failure' }

  /v1/scenes/{id}/nodes/{treeIndex}:
    get:
      operationId: getNode
      tags: [scenes]
      summary: Describe a node
      parameters:
        - $ref: '#/components/parameters/Id'
        - $ref: '#/components/parameters/Revision'
        - $ref: '#/components/parameters/IfNoneMatch'
        - { name: treeIndex, in: path, required: true, schema: { $ref: '#/components/schemas/TreeIndex' },
            example: 12, description: The node's. }
      responses:
        '200':
          description: The node.
          headers: *cache-headers
          content: { application/json: { schema: { $ref: '#/components/schemas/Node' } } }
        '304': { $ref: '#/components/responses/NotModified' }
        '400': { $ref: '#/components/responses/BadRequest' }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/StaleRevision' }
        default: { $ref: '#/components/responses/Failure' }

  /v1/scenes/{id}/sectors:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: listSectors
      tags: [scenes]
      summary: Show how a scene is cut into sectors
      parameters: *cache-parameters
      responses:
        '200':
          description: The tree as a list, in which the root comes first and each id is a position.
          headers: *cache-headers
          content: { application/json: { schema: { $ref: '#/components/schemas/SectorList' } } }
        '304': { $ref: '#/components/responses/NotModified' }
        '400': { $ref: '#/components/responses/BadRequest' }
        '401': { $ref: '#/components/responses/Unauthorized' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/StaleRevision' }
        default: { $ref: '#/components/responses/Failure' }

  /v1/info:
    get:
      operationId: getInfo
      tags: [service]
      summary: Tell the versions, the GL renderer and the limits
      responses:
        '200':
          description: The daemon's set-up.
          headers: { Cache-Control: { $ref: '#/components/headers/Cache-Control' } }
          content: { application/json: { schema: { $ref: '#/components/schemas/Info' } } }
        '401': { $ref: '#/components/responses/Unauthorized' }
        default: { $ref: '#/components/responses/Failure' }

  /health:
    get:
      operationId: getHealth
      tags: [service]
      summary: Tell whether the daemon is ready
      security: []
      responses:
        '200':
          description: It is ready.
          headers: { Cache-Control: { $ref: '#/components/headers/Cache-Control' } }
          content: { application/json: { schema: { $ref: '#/components/schemas/Health' } } }
        '403': { $ref: '#/components/responses/Forbidden' }
        '503':
          description: It is starting or stopping.
          content: { application/json: { schema: { $ref: '#/components/schemas/Health' } } }

  /metrics:
    get:
      operationId: getMetrics
      tags: [service]
      summary: Give metrics to Prometheus
      responses:
        '200':
          description: Requests, stage times, the queue, caches and memory.
          headers: { Cache-Control: { $ref: '#/components/headers/Cache-Control' } }
          content: { text/plain: { schema: { type: string } } }
        '401': { $ref: '#/components/responses/Unauthorized' }
        default: { $ref: '#/components/responses/Failure' }

  /openapi.yaml:
    get:
      operationId: getOpenApi
      tags: [service]
      summary: Give this description
      security: []
      responses:
        '200':
          description: OpenAPI 3.1.
          headers: *cache-headers
          content: { application/yaml: { schema: { type: string } } }
        '304': { $ref: '#/components/responses/NotModified' }
        '403': { $ref: '#/components/responses/Forbidden' }

  /:
    get:
      operationId: getViewer
      tags: [service]
      summary: Open the viewer
      security: []
      responses: &viewer-responses
        '200': { $ref: '#/components/responses/ViewerFile' }
        '304': { $ref: '#/components/responses/NotModified' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }

  /{file}:
    parameters:
      - $ref: '#/components/parameters/File'
    get:
      operationId: getFile
      tags: [service]
      summary: Give a file of the viewer or of the partshot-view element
      security: []
      responses: *viewer-responses

  /viewer/{file}:
    parameters:
      - $ref: '#/components/parameters/File'
    get:
      operationId: getViewerFile
      tags: [service]
      summary: Give the same file, under a prefix
      security: []
      responses: *viewer-responses

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: The write token allows everything, and the read token all but uploads and deletes.
    signature:
      { type: apiKey, in: query, name: signature, description: 'From `partshot sign`. It allows one URL.' }
    expires:
      { type: apiKey, in: query, name: expires, description: 'When the signature runs out, in Unix seconds.' }

  parameters:
    Id:
      name: id
      in: path
      required: true
      description: The scene's id, of up to 255 bytes, with no slash, backslash or control character.
      schema: { type: string, minLength: 1, maxLength: 255 }
      example: demo
    File:
      { name: file, in: path, required: true, description: Its name., schema: { type: string },
        example: partshot-view.js }
    Revision:
      name: revision
      in: query
      description: Pins the scene's revision. The answer may then be cached for ever, and any other is a 409.
      schema: { type: string }
    IfNoneMatch:
      name: If-None-Match
      in: header
      description: An ETag that is still good gets a 304, and nothing is drawn.
      schema: { type: string }

  headers:
    ETag: { required: true, schema: { type: string }, description: The same for the same answer. }
    Cache-Control:
      { required: true, schema: { type: string }, description: '`immutable` where `revision` pins the answer.' }
    Server-Timing:
      { required: true, schema: { type: string }, description: The milliseconds that each stage took. }
    X-Camera:
      required: true
      description: The camera as JSON, the first of a sheet. Sent back as `camera`, it gives the same picture.
      schema: { type: string }
    X-Unmatched-Guids:
      description: The BCF components that no node answers to, percent-encoded, with commas between. Cut at 2 kB.
      schema: { type: string }
    X-Unmatched-Count: { schema: { type: integer }, description: How many of those there are in all. }

  responses:
    Picture:
      description: The picture.
      headers:
        ETag: { $ref: '#/components/headers/ETag' }
        Cache-Control: { $ref: '#/components/headers/Cache-Control' }
        Server-Timing: { $ref: '#/components/headers/Server-Timing' }
        X-Camera: { $ref: '#/components/headers/X-Camera' }
        X-Cache:
          required: true
          description: What was reused, the frame under the highlight (`view`) or the finished file (`image`).
          schema: { type: string, enum: [miss, view, image] }
        X-Sectors-Total: { required: true, schema: { type: integer }, description: In all layers. }
        X-Sectors-Drawn: { required: true, schema: { type: integer }, description: By the base pass. }
        X-Sectors-Highlighted: { required: true, schema: { type: integer }, description: By the highlight pass. }
        X-Triangles-Drawn: { required: true, schema: { type: integer }, description: By both. }
        X-Image-Width: { required: true, schema: { type: integer }, description: In the file's pixels. }
        X-Image-Height: { required: true, schema: { type: integer }, description: In the file's pixels. }
        X-Depth-Range:
          description: For depth as a PNG, the distances at levels 1 and 65535, with a comma between.
          schema: { type: string }
        X-Unmatched-Guids: { $ref: '#/components/headers/X-Unmatched-Guids' }
        X-Unmatched-Count: { $ref: '#/components/headers/X-Unmatched-Count' }
      content:
        image/png: { schema: { type: string, format: binary } }
        image/jpeg: { schema: { type: string, format: binary } }
        image/webp: { schema: { type: string, format: binary } }
        application/octet-stream: { schema: { type: string, format: binary } }
    Hits:
      description: The parts that were found, each once. A miss is an empty list.
      headers:
        ETag: { $ref: '#/components/headers/ETag' }
        Cache-Control: { $ref: '#/components/headers/Cache-Control' }
        Server-Timing: { $ref: '#/components/headers/Server-Timing' }
        X-Camera: { $ref: '#/components/headers/X-Camera' }
        X-Unmatched-Guids: { $ref: '#/components/headers/X-Unmatched-Guids' }
        X-Unmatched-Count: { $ref: '#/components/headers/X-Unmatched-Count' }
      content: { application/json: { schema: { $ref: '#/components/schemas/HitList' } } }
    ViewerFile:
      description: The file.
      headers:
        ETag: { $ref: '#/components/headers/ETag' }
        Cache-Control: { $ref: '#/components/headers/Cache-Control' }
        Content-Security-Policy: { required: true, schema: { type: string }, description: Only its own files. }
        Referrer-Policy: { required: true, schema: { type: string }, description: No referrer is sent. }
      content:
        text/html: { schema: { type: string } }
        text/javascript: { schema: { type: string } }
        text/css: { schema: { type: string } }
        image/svg+xml: { schema: { type: string } }
    NotModified:
      description: The ETag is still good.
      headers: *cache-headers
    BadRequest:
      description: The request cannot be read. See `invalid_json`, `unknown_field` and `invalid_value`.
      content: &problem-content
        application/problem+json: { schema: { $ref: '#/components/schemas/Problem' } }
    Unauthorized:
      description: A token is needed, or this one is wrong.
      headers: { WWW-Authenticate: { required: true, schema: { type: string }, description: Asks for a token. } }
      content: *problem-content
    Forbidden:
      description: The token, the signature, the Host or the Origin does not allow this.
      content: *problem-content
    NotFound: { description: 'There is no such scene, node or path.', content: *problem-content }
    StaleRevision: { description: The scene is not at the pinned revision., content: *problem-content }
    TooLarge: { description: The body or the URL is over its limit., content: *problem-content }
    UnsupportedFormat:
      { description: 'The format is not read. For IFC, STEP and RVM the detail says how to convert.',
        content: *problem-content }
    Unprocessable:
      description: The request does not fit the scene or a limit, or the model cannot be loaded.
      content: *problem-content
    Busy:
      description: The queue is full.
      headers: { Retry-After: { required: true, schema: { type: integer }, description: In seconds. } }
      content: *problem-content
    Timeout: { description: The work took longer than its limit., content: *problem-content }
    StorageFull: { description: The disk or the storage limit is full., content: *problem-content }
    Failure: { description: Any other error., content: *problem-content }

  schemas:
    RenderRequest:
      allOf: [{ $ref: '#/components/schemas/View' }]
      unevaluatedProperties: false
    PickRequest:
      description: A view, and one of `pixel`, `rect` and `ray`.
      type: object
      allOf: [{ $ref: '#/components/schemas/View' }]
      unevaluatedProperties: false
      properties:
        pixel: { $ref: '#/components/schemas/Pixel' }
        radius: { type: integer, minimum: 0, maximum: 512, description: Also look this far round the pixel. }
        depth: { type: integer, minimum: 1, maximum: 1000, description: The most parts to return. Default 1. }
        rect:
          description: x, y, width and height. What lies outside the picture is left out.
          type: array
          items: { type: integer }
          minItems: 4
          maxItems: 4
        ray:
          type: object
          additionalProperties: false
          required: [origin, direction]
          properties:
            origin: { $ref: '#/components/schemas/Vector' }
            direction: { $ref: '#/components/schemas/Axis' }
    View:
      description: What a render and a pick share. Every field is optional, and null is the same as absent.
      type: object
      allOf: [{ $ref: '#/components/schemas/SceneView' }]
      properties:
        width: { $ref: '#/components/schemas/Side', description: Default 1280. }
        height: { $ref: '#/components/schemas/Side', description: Default 720. }
        scale:
          description: Picture pixels to each pixel of `width` and `height`, in which requests still count.
          type: number
          minimum: 0.1
          maximum: 8
        quality: { $ref: '#/components/schemas/Quality' }
        background: { $ref: '#/components/schemas/Color', description: Default white. JPEG lays alpha over white. }
        output: { $ref: '#/components/schemas/Output' }
        format: { $ref: '#/components/schemas/Format' }
        compression: { $ref: '#/components/schemas/Compression' }
        lossyQuality: { type: integer, minimum: 1, maximum: 100, description: WebP at 100 is lossless. }
        jpegQuality: { type: integer, minimum: 1, maximum: 100, description: The same as `lossyQuality`. }
        camera:
          anyOf: [{ $ref: '#/components/schemas/Camera' }, { $ref: '#/components/schemas/Direction' }]
          unevaluatedProperties: false
        views:
          description: Several cameras on one sheet, row by row, each `width` by `height`.
          anyOf:
            - { type: array, minItems: 1, items: { $ref: '#/components/schemas/SheetEntry' } }
            - { $ref: '#/components/schemas/SheetEntry' }
        columns: { $ref: '#/components/schemas/Side', description: Of the sheet. By default it is about square. }
        clip:
          description: Up to 8 planes, and one box.
          anyOf:
            - { type: array, items: { $ref: '#/components/schemas/Cut' } }
            - { $ref: '#/components/schemas/Cut' }
        clipBox: { $ref: '#/components/schemas/Box', description: All outside it is cut away. }
        caps: { type: boolean, description: Close the solids that are cut. Default true. }
        layers:
          description: Further scenes in the same picture, with shared depth.
          type: array
          maxItems: 7
          items: { anyOf: [{ $ref: '#/components/schemas/Layer' }, { type: string }] }
        bcf: { $ref: '#/components/schemas/Viewpoint' }
        colorBy:
          anyOf:
            - $ref: '#/components/schemas/ColorBy'
            - type: object
              additionalProperties: false
              properties:
                by: { $ref: '#/components/schemas/ColorBy' }
                mode: { $ref: '#/components/schemas/ColorBy', description: The same as `by`. }
                weight: { $ref: '#/components/schemas/Share' }
        colorByWeight: { $ref: '#/components/schemas/Share', description: How much of it shows. Default 1. }
        lights:
          description: '`auto` takes the file''s lights if it has any, and else the `default` rig.'
          anyOf:
            - { type: array, maxItems: 8, items: { $ref: '#/components/schemas/Light' } }
            - { type: string, enum: [auto, default, file] }
        groundShadow: { type: boolean, description: Cast a shadow on a ground under the model. }
        effects:
          description: Switches effects (`ao`, `edges`, `shadows`, `shade`, `fxaa`), or sets their parameters.
          type: object
          additionalProperties:
            anyOf: [{ type: boolean }, { type: object, additionalProperties: { type: [number, boolean] } }]
        detail: { $ref: '#/components/schemas/Detail' }
        culling:
          { type: boolean, description: 'False draws everything, with no cache. The picture is the same.' }
        revision: { type: string, description: The revision that the scene must be at. }
    SceneView:
      description: How one scene looks. `context` applies first, then `styles` in turn, then the highlight.
      type: object
      properties:
        highlight: { $ref: '#/components/schemas/Selection' }
        highlightStyle:
          description: Over the default, which is orange, outlined, visible, not ghosted and in front.
          allOf: [{ $ref: '#/components/schemas/Style' }]
          unevaluatedProperties: false
        context: { $ref: '#/components/schemas/Context' }
        styles: { type: array, items: { $ref: '#/components/schemas/StyleSet' } }
        explode: { anyOf: [{ $ref: '#/components/schemas/Explode' }, { type: number, minimum: 0, maximum: 100 }] }
        transform: { $ref: '#/components/schemas/Transform', description: 'Of the whole scene, about its origin.' }
    Layer:
      type: object
      allOf: [{ $ref: '#/components/schemas/SceneView' }]
      unevaluatedProperties: false
      required: [scene]
      properties:
        scene: { type: string, description: The id of a loaded scene. }

    Selection:
      description: One item, or all that a list of them holds.
      anyOf:
        - $ref: '#/components/schemas/Indices'
        - $ref: '#/components/schemas/Selector'
        - type: array
          items: { anyOf: [{ $ref: '#/components/schemas/Indices' }, { $ref: '#/components/schemas/Selector' }] }
    Indices:
      description: A tree index, or indices and inclusive ranges as text. Each takes its node's subtree too.
      anyOf: [{ $ref: '#/components/schemas/TreeIndex' }, { type: string }]
      examples: [12, 40-80, '1,2,5-9']
    IndexList:
      anyOf: [{ $ref: '#/components/schemas/Indices' }, { type: array, items: { $ref: '#/components/schemas/Indices' } }]
    Selector:
      description: The nodes that meet all of its conditions. An index, name or property that nothing has is a 422.
      type: object
      additionalProperties: false
      properties:
        index: { $ref: '#/components/schemas/IndexList' }
        range: { $ref: '#/components/schemas/IndexList', description: The same as `index`. }
        only: { $ref: '#/components/schemas/IndexList', description: Without their subtrees. }
        name:
          description: >-
            A pattern with `*` and `?`, or several. Matches in exact case win; else case is ignored; else it
            is read as the end of a path, such as `P-101A / Motor`.
          anyOf: [{ type: string }, { type: array, items: { type: string } }]
        property:
          description: A key, `key=value`, or keys with their values.
          anyOf: [{ type: string }, { type: object, additionalProperties: { $ref: '#/components/schemas/PropertyValue' } }]
        value: { $ref: '#/components/schemas/PropertyValue', description: Of the key in `property`. }
        box: { $ref: '#/components/schemas/Box', description: The parts whose bounds meet it. }
        bounds: { $ref: '#/components/schemas/Box', description: The same as `box`. }
        inside: { type: boolean, description: Only the parts that lie wholly in the box. }
        pixel: { $ref: '#/components/schemas/Pixel', description: 'The part seen there, if any.' }
        guid: { type: string, description: 'An IFC GUID, matched as in a BCF viewpoint.' }
        except:
          $ref: '#/components/schemas/Selection'
          description: Taken out of this selector. Alone, it is taken out of the rest of the list, or of everything.
    PropertyValue:
      description: Text is a pattern, and a list is any of its items.
      anyOf: [{ type: [string, number, boolean] }, { type: array, items: { type: [string, number, boolean] } }]

    Style:
      description: It overwrites only what it names.
      type: object
      properties:
        color: { $ref: '#/components/schemas/Color', description: 'Its alpha is the opacity, unless that is given.' }
        tint: { $ref: '#/components/schemas/Share', description: How much of the colour is mixed in. Default 1. }
        opacity: { $ref: '#/components/schemas/Share' }
        visible: { type: boolean }
        ghosted: { type: boolean }
        inFront: { type: boolean, description: 'It shows through what covers it, dimmer there.' }
        outline: { anyOf: [{ $ref: '#/components/schemas/Color' }, { type: boolean, const: false }] }
        outlineWidth: { type: number, minimum: 0, maximum: 16, description: In pixels. Default 2. }
        pickable: { type: boolean }
        castShadow: { type: boolean }
        transform: { $ref: '#/components/schemas/Transform' }
    StyleSet:
      type: object
      allOf: [{ $ref: '#/components/schemas/Style' }]
      unevaluatedProperties: false
      properties:
        select: { $ref: '#/components/schemas/Selection', description: By default the whole scene. }
    Transform:
      description: >-
        Scales, rotates and then translates, in the model's axes, about the centre of the selection's bounds.
        A matrix takes the place of all three, and acts about the origin.
      type: object
      additionalProperties: false
      properties:
        translate: { $ref: '#/components/schemas/Vector' }
        rotate:
          description: Degrees about x, then y, then z; a unit quaternion (x, y, z, w); or an axis and degrees.
          anyOf:
            - { type: array, items: { type: number }, minItems: 3, maxItems: 4 }
            - type: object
              additionalProperties: false
              required: [axis, angle]
              properties: { axis: { $ref: '#/components/schemas/Axis' }, angle: { type: number } }
        scale: { anyOf: [{ type: number }, { $ref: '#/components/schemas/Vector' }] }
        matrix: { type: array, items: { type: number }, minItems: 16, maxItems: 16, description: Column by column. }
        pivot: { $ref: '#/components/schemas/Vector', description: The point that stays in place. }
    Explode:
      type: object
      additionalProperties: false
      required: [factor]
      properties:
        factor: { type: number, minimum: 0, maximum: 100, description: 1 doubles each distance from the centre. }
        depth:
          description: Subtrees this far below `select` move as one. By default each part moves on its own.
          type: integer
          minimum: 0
          maximum: 4096
        select: { $ref: '#/components/schemas/Selection' }

    Camera:
      description: >-
        Placed in one of three ways: by `position`; by `name`; or by `fit`, from a `view` or an `azimuth` and
        `elevation`. Near and far are automatic.
      type: object
      properties:
        fit:
          description: What to frame. Default `scene`.
          anyOf: [{ type: string, enum: [scene, highlight] }, { $ref: '#/components/schemas/Selection' }]
        view: { $ref: '#/components/schemas/Direction' }
        azimuth: { type: number, description: 'Degrees round the up axis: 0 is the front, 90 the right.' }
        elevation: { type: number, minimum: -90, maximum: 90, description: Degrees above the horizon. }
        zoom: { type: number, minimum: 0.001, maximum: 1000000, description: 2 shows things twice as large. }
        padding: { type: number, minimum: 0, maximum: 0.49, description: The share left free on each side. }
        position: { $ref: '#/components/schemas/Vector' }
        target: { $ref: '#/components/schemas/Vector', description: By default the centre of what is fitted. }
        up: { $ref: '#/components/schemas/Axis', description: By default the scene's up axis. }
        fov:
          description: Vertical, in degrees. Default 45 with a position, and 30 when fitted.
          type: number
          minimum: 0.000001
          maximum: 179.999
        projection: { $ref: '#/components/schemas/Projection' }
        viewHeight: { type: number, exclusiveMinimum: 0, description: What an orthographic camera sees. }
        name: { type: [string, integer], description: 'A camera of the file, by name or number.' }
        eyeShift:
          { type: number, minimum: -1, maximum: 1, description: 'To the right, as a share of the target''s distance.' }
        minAspect:
          description: A picture narrower than this widens a placed camera's view, so that all stays in it.
          type: number
          minimum: 0.001
          maximum: 1000
    SheetEntry:
      description: >-
        It takes from `camera` what it does not say itself. `standard` is front, top, right and iso, and
        `turntable` is 8 steps.
      anyOf:
        - $ref: '#/components/schemas/Direction'
        - { type: string, enum: [standard, turntable, stereo] }
        - type: object
          allOf: [{ $ref: '#/components/schemas/Camera' }]
          unevaluatedProperties: false
          properties:
            turntable: { type: integer, minimum: 1, maximum: 3600, description: This many steps round the model. }
            stereo:
              description: A left and a right eye. A number is their distance apart, as a share of the target's.
              type: [boolean, number]
    Cut:
      anyOf:
        - description: A plane. The side that `normal` points to is cut away.
          type: object
          additionalProperties: false
          required: [point, normal]
          properties:
            point: { $ref: '#/components/schemas/Vector' }
            normal: { $ref: '#/components/schemas/Axis' }
        - $ref: '#/components/schemas/Box'
    Light:
      type: object
      additionalProperties: false
      properties:
        type:
          description: By default `directional` with no position, `spot` with a position and an aim, else `point`.
          type: string
          enum: [directional, point, spot]
        position: { $ref: '#/components/schemas/Vector' }
        direction: { $ref: '#/components/schemas/Axis', description: The way that the light travels. }
        target: { $ref: '#/components/schemas/Vector', description: In place of `direction`. }
        color: { $ref: '#/components/schemas/Color' }
        intensity:
          description: 1, the default, fully lights a facing surface; for a point or spot, at the camera's target.
          type: number
          minimum: 0
          maximum: 1000000
        range: { type: number, minimum: 0, description: 'Where it fades out. 0, the default, is never.' }
        innerAngle: { type: number, minimum: 0, maximum: 90, description: Where a spot starts to fade. }
        outerAngle: { type: number, minimum: 0.01, maximum: 90, description: Degrees from its axis. Default 45. }
        angle: { type: number, minimum: 0.01, maximum: 90, description: The same as `outerAngle`. }
        castShadow: { type: boolean, description: Default true. }
        shadow: { type: boolean, description: The same as `castShadow`. }

    Viewpoint:
      description: >-
        A BCF 3.0 viewpoint, in metres with Z up; it is turned and scaled to suit the scene. Its selection
        joins the highlight. The request's own styles follow its colouring, and the request's own camera wins.
        Fields that are not listed here are ignored.
      type: object
      properties:
        perspective_camera:
          type: [object, 'null']
          allOf: [{ $ref: '#/components/schemas/BcfCamera' }]
          properties: { field_of_view: { type: number, description: 'Vertical, in degrees.' } }
        orthogonal_camera:
          type: [object, 'null']
          allOf: [{ $ref: '#/components/schemas/BcfCamera' }]
          required: [view_to_world_scale]
          properties: { view_to_world_scale: { type: number, description: The height that is seen. } }
        clipping_planes:
          type: [array, 'null']
          items:
            type: object
            required: [location, direction]
            properties:
              location: { $ref: '#/components/schemas/Vector' }
              direction: { $ref: '#/components/schemas/Vector', description: Into the side that is cut away. }
        components:
          type: [object, 'null']
          properties:
            selection: { $ref: '#/components/schemas/BcfComponents' }
            coloring:
              type: [array, 'null']
              items:
                type: object
                required: [color]
                properties:
                  color: { type: string, description: RRGGBB or AARRGGBB. }
                  components: { $ref: '#/components/schemas/BcfComponents' }
            visibility:
              type: [object, 'null']
              properties:
                default_visibility: { type: [boolean, 'null'], description: Default false. }
                exceptions: { $ref: '#/components/schemas/BcfComponents' }
    BcfCamera:
      type: [object, 'null']
      required: [camera_view_point, camera_direction]
      properties:
        camera_view_point: { $ref: '#/components/schemas/Vector' }
        camera_direction: { $ref: '#/components/schemas/Vector' }
        camera_up_vector: { $ref: '#/components/schemas/Vector' }
        aspect_ratio: { type: [number, 'null'], description: Default 1. A narrower picture widens the view. }
    BcfComponents:
      description: Matched to node names and properties. Those that nothing answers to go in `X-Unmatched-Guids`.
      type: [array, 'null']
      items:
        type: object
        properties: { ifc_guid: { type: [string, 'null'] }, authoring_tool_id: { type: [string, 'null'] } }

    Quality:
      description: '`low` is lit, with no antialiasing or effects. `medium` is the default. The rest supersample.'
      type: string
      enum: [low, medium, high, ultra]
    Output:
      description: >-
        `ids` is an RGB PNG of treeIndex + 1 as R<<16 | G<<8 | B, with 0 for nothing: what a pick at each pixel
        answers first. `depth` is a 16-bit grey PNG, with 0 for nothing: see `X-Depth-Range`.
      type: string
      enum: [color, ids, depth, normals]
    Format:
      description: >-
        `raw` is little-endian uint32 for ids, or float32 for depth, top row first. Those two outputs take only
        `png` and `raw`.
      type: string
      enum: [png, jpeg, jpg, webp, raw]
    Compression: { type: string, enum: [fast, small], description: '`small` spends time on fewer bytes.' }
    Detail: { type: string, enum: [auto, full], description: '`auto` simplifies where that errs by under half a pixel.' }
    Context: { type: string, enum: [solid, ghost, hide], description: How parts look before any style. }
    ColorBy: { type: string, enum: [material, none, part, sector], description: Shows how a model is divided. }
    Direction:
      description: '`best` shows the most of the fitted parts. `side` is `right`. The default is `iso`.'
      type: string
      enum: [iso, isometric, front, back, left, right, side, top, bottom, best]
    Projection: { type: string, enum: [perspective, orthographic, ortho] }
    UpAxis: { type: string, enum: ['y', z] }
    Color:
      description: A CSS name, `transparent`, 3, 4, 6 or 8 hex digits after a `#`, `rgb()` or `rgba()`.
      type: string
      examples: ['#ff7a00', steelblue]
    Side: { type: integer, minimum: 1, maximum: 8192 }
    Share: { type: number, minimum: 0, maximum: 1 }
    TreeIndex: { type: integer, minimum: 0 }
    Pixel: { type: array, items: { type: integer, minimum: 0 }, minItems: 2, maxItems: 2 }
    Triple: { type: array, items: { type: number }, minItems: 3, maxItems: 3 }
    Vector:
      anyOf:
        - $ref: '#/components/schemas/Triple'
        - type: object
          additionalProperties: false
          required: [x, 'y', z]
          properties: { x: { type: number }, 'y': { type: number }, z: { type: number } }
    Axis:
      description: A direction, of any length but 0.
      anyOf: [{ $ref: '#/components/schemas/Vector' }, { type: string, enum: [x, 'y', z, -x, -y, -z] }]
    Box:
      type: object
      additionalProperties: false
      required: [min, max]
      properties: { min: { $ref: '#/components/schemas/Vector' }, max: { $ref: '#/components/schemas/Vector' } }
    Bounds:
      description: Null where there is no geometry.
      type: [object, 'null']
      required: [min, max]
      properties: { min: { $ref: '#/components/schemas/Triple' }, max: { $ref: '#/components/schemas/Triple' } }

    Scene:
      type: object
      required: [id, revision, up, metresPerUnit, bounds, focus, nodes, triangles, sectors, lights, cameras, warnings]
      properties:
        id: { type: string }
        revision: { type: string, description: It changes when the model does. }
        up: { $ref: '#/components/schemas/UpAxis' }
        metresPerUnit: { type: number }
        bounds: { $ref: '#/components/schemas/Bounds' }
        focus: { $ref: '#/components/schemas/Bounds', description: What the default camera frames. }
        nodes: { type: integer, description: With the root. }
        triangles: { type: integer, description: Counting every placed instance. }
        sectors: { type: integer }
        lights: { type: integer }
        cameras: { type: array, items: { type: string }, description: The names of the file's cameras. }
        warnings: { type: array, items: { type: string }, description: What the import left out or guessed. }
    SceneList:
      type: object
      required: [scenes]
      properties: { scenes: { type: array, items: { $ref: '#/components/schemas/Scene' } } }
    Part:
      type: object
      required: [treeIndex, name, path]
      properties:
        treeIndex: { $ref: '#/components/schemas/TreeIndex' }
        name: { type: string }
        path:
          description: The names from below the root down to its own.
          type: string
          examples: [Area 10 / P-101A / Motor]
    Node:
      type: object
      allOf: [{ $ref: '#/components/schemas/Part' }]
      required: [parent, subtreeSize, childCount, bounds, properties]
      properties:
        parent: { type: [integer, 'null'], description: Null for the root. }
        subtreeSize: { type: integer, description: 'In nodes, itself included.' }
        childCount: { type: integer }
        bounds: { $ref: '#/components/schemas/Bounds', description: Of its subtree. }
        properties: { type: object, additionalProperties: true, description: 'From the file, such as glTF''s extras.' }
    NodePage:
      type: object
      required: [nodes, next]
      properties:
        nodes: { type: array, items: { $ref: '#/components/schemas/Node' } }
        next: { type: [string, 'null'], description: 'The `cursor` of the next page, or null after the last.' }
    Sector:
      type: object
      required: [id, parent, children, bounds, triangles, treeIndices]
      properties:
        id: { type: integer }
        parent: { type: [integer, 'null'] }
        children: { type: array, items: { type: integer } }
        bounds: { $ref: '#/components/schemas/Bounds' }
        triangles: { type: integer, description: In it and below it. }
        treeIndices:
          description: The nodes with geometry in it or below it, as inclusive ranges, `[first, last]`.
          type: array
          items: { type: array, items: { $ref: '#/components/schemas/TreeIndex' }, minItems: 2, maxItems: 2 }
    SectorList:
      type: object
      required: [sectors]
      properties: { sectors: { type: array, items: { $ref: '#/components/schemas/Sector' } } }
    Hit:
      type: object
      allOf: [{ $ref: '#/components/schemas/Part' }]
      required: [point, normal, distance, scene, layer]
      properties:
        point: { $ref: '#/components/schemas/Triple' }
        normal: { $ref: '#/components/schemas/Triple', description: 'Of the triangle, turned to the viewer.' }
        distance: { type: number, description: 'From the camera''s position, or the ray''s origin.' }
        scene: { type: string, description: The id of the scene that has the part. }
        layer: { type: integer, description: '0 is the route''s scene, and 1 the first of `layers`.' }
        pixel: { $ref: '#/components/schemas/Pixel', description: Where it was seen. Not for a ray. }
        pixels: { type: integer, description: How many of a rectangle's pixels it covers. The most come first. }
    HitList:
      type: object
      required: [hits]
      properties: { hits: { type: array, items: { $ref: '#/components/schemas/Hit' } } }
    MappedPart:
      type: object
      allOf: [{ $ref: '#/components/schemas/Part' }]
      required: [layer, sheer, look, mesh, rect, grain, measures]
      properties:
        layer: { type: integer }
        sheer: { type: boolean, description: 'Glass, a ghost, in front or not pickable: it shares its pixels.' }
        look: { type: integer, description: A hash of its materials and its style. }
        mesh: { type: integer, description: A hash of its triangles as they are placed. }
        rect: { type: array, items: { type: integer }, description: 'x, y, width and height of what it may cover.' }
        grain: { type: number, description: An eighth of a pixel at its distance. }
        measures:
          description: >-
            Thirteen lengths: the centre of its area; from there to the low and the high corner of its box; the
            spread of its area along the diagonals xy, yz and zx; and the root of its area.
          type: array
          items: { type: number }
    PartMap:
      type: object
      required: [mapVersion, version, glRenderer, glVersion, width, height, cameras, parts, outside, runs]
      properties:
        mapVersion: { type: integer }
        version: { type: string }
        glRenderer: { type: string }
        glVersion: { type: string }
        width: { type: integer }
        height: { type: integer }
        cameras: { type: array, items: { $ref: '#/components/schemas/Camera' } }
        parts: { type: array, items: { $ref: '#/components/schemas/MappedPart' } }
        outside:
          description: A 24-bit hash of the path of each part that lies outside the picture, in rising order.
          type: array
          items: { type: integer }
        runs:
          description: The pixels row by row, as pairs of a part (its place in `parts` plus 1, or 0) and a count.
          type: array
          items: { type: integer }
    Health:
      type: object
      required: [status]
      properties: { status: { type: string, enum: [ok, starting, stopping] } }
    Info:
      type: object
      required: [version, dataFormat, glRenderer, glVersion, workers, access, limits, caches]
      properties:
        version: { type: string }
        dataFormat: { type: integer, description: The version of the data directory's layout. }
        glRenderer: { type: string }
        glVersion: { type: string }
        workers: { type: integer }
        access:
          type: object
          required: [read, write]
          properties:
            read: { type: string, enum: [open, token] }
            write: { type: string, enum: [open, token, closed] }
        limits:
          { type: object, additionalProperties: { type: number }, description: Each is named after its flag. }
        caches: { type: object, additionalProperties: { type: number }, description: Their budgets in bytes. }
    Problem:
      description: An error, as in RFC 9457.
      type: object
      required: [type, title, status, code, detail]
      properties:
        type: { type: string }
        title: { type: string }
        status: { type: integer }
        code:
          description: Stable, for programs to match on.
          type: string
          enum:
            [invalid_json, unknown_field, invalid_value, unknown_index, no_match, invalid_camera, limit_exceeded,
             unsupported_format, unsupported_extension, malformed_model, missing_file, import_crashed, not_found,
             scene_not_found, stale_revision, malformed_request, method_not_allowed, unauthorized, forbidden,
             body_too_large, url_too_long, headers_too_large, busy, timeout, cancelled, storage_full, stale_pack,
             io, graphics, pipeline, internal]
        field: { type: string, description: 'The field at fault, such as `styles[2].color`.' }
        detail: { type: string, description: The cause and the remedy. }
      examples:
        - type: urn:partshot:problem:unknown_field
          title: Unknown field
          status: 400
          code: unknown_field
          field: hilight
          detail: unknown field "hilight"; did you mean "highlight"?
