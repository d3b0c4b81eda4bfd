openapi: 3.0.4
info:
  title: Dispatch
  description: 'Day-ahead dispatch of distribution grids with batteries. Connection power is positive for import, and battery power for discharge. Answers may gain fields, and enums values; a request with an unknown field is refused.'
  version: 0.1.0
servers:
  - url: /
paths:
  /v1/backtests:
    get:
      tags:
        - Backtests
      summary: 'List backtests, the newest first'
      description: Needs the role viewer.
      operationId: listBacktests
      parameters:
        - name: network
          in: query
          description: The id of a network.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BacktestPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    post:
      tags:
        - Backtests
      summary: Start a backtest
      description: Needs the role operator.
      operationId: startBacktest
      parameters:
        - name: Idempotency-Key
          in: header
          description: Any text. A repeat with the same one gets the work that the first request started.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BacktestRequest'
            example:
              network: mv
              from: '2025-05-01'
              to: '2025-05-30'
              methods:
                - uncoordinated
                - centralized
              objective: imbalance
              planAt: '12:00'
              revisions:
                leadMinutes: 60
              batteryScale: 1
        required: true
      responses:
        '202':
          description: Accepted
          headers:
            Location:
              description: Where to follow the work.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before looking.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Backtest'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/backtests/{id}':
    get:
      tags:
        - Backtests
      summary: Get a backtest's state and progress
      description: Needs the role viewer.
      operationId: getBacktest
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Backtest'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    delete:
      tags:
        - Backtests
      summary: 'Delete a backtest, and stop it if it still runs'
      description: Needs the role operator.
      operationId: deleteBacktest
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/backtests/{id}/cancel':
    post:
      tags:
        - Backtests
      summary: Stop a backtest
      description: Needs the role operator.
      operationId: cancelBacktest
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Backtest'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/backtests/{id}/result':
    get:
      tags:
        - Backtests
      summary: 'Get a backtest''s result, as JSON or CSV'
      description: Needs the role viewer.
      operationId: getBacktestResult
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BacktestResult'
            text/csv:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/coordinations/{id}':
    put:
      tags:
        - Coordinations
      summary: 'Open a coordination, or start over one that has not finished'
      description: Needs the role coordinator.
      operationId: openCoordination
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CoordinationRequest'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Coordination'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    delete:
      tags:
        - Coordinations
      summary: Give up a coordination
      description: Needs the role coordinator.
      operationId: abandonCoordination
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/coordinations/{id}/rounds/{round}':
    put:
      tags:
        - Coordinations
      summary: 'Play the next round, or get the last answer again'
      description: Needs the role coordinator.
      operationId: playRound
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: round
          in: path
          description: 'The round''s number, from 1.'
          required: true
          schema:
            type: integer
            format: int32
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RoundRequest'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RoundReply'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/coordinations/{id}/offers':
    post:
      tags:
        - Coordinations
      summary: Get the participant's offer for the rest of the day
      description: Needs the role coordinator.
      operationId: getOffer
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OfferRequest'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OfferReply'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/coordinations/{id}/request':
    put:
      tags:
        - Coordinations
      summary: Ask for an import until the step ends
      description: Needs the role coordinator.
      operationId: requestHelp
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HelpRequest'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HelpRequest'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/coordinations/{id}/plan':
    put:
      tags:
        - Coordinations
      summary: Pass a revised plan on to the participant
      description: Needs the role coordinator.
      operationId: sendAgreedPlan
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AgreedPlan'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AgreedPlan'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/coordinations/{id}/help':
    get:
      tags:
        - Coordinations
      summary: Get the energy that the participant has given
      description: Needs the role coordinator.
      operationId: getGivenHelp
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GivenHelp'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/days':
    get:
      tags:
        - Days
      summary: 'List the records of days, the oldest first, as JSON or CSV (also for the role scada)'
      description: Needs the role viewer.
      operationId: listDays
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: from
          in: query
          description: The first day.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last day.
          schema:
            type: string
            format: date
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DayRecordPage'
            text/csv:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/days/{date}':
    get:
      tags:
        - Days
      summary: 'Get a day''s record, as JSON or CSV (also for the role scada)'
      description: Needs the role viewer.
      operationId: getDay
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: date
          in: path
          description: A calendar day in the network's zone.
          required: true
          schema:
            type: string
            format: date
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DayRecord'
            text/csv:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/days/{date}/dispatch':
    put:
      tags:
        - Days
      summary: Put a dispatch in force for the steps that have not begun
      description: Needs the role operator.
      operationId: putDayDispatch
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: date
          in: path
          description: A calendar day in the network's zone.
          required: true
          schema:
            type: string
            format: date
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DayDispatch'
            example:
              id: the-id-of-a-dispatch
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DayRecord'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/days/{date}/schedule':
    get:
      tags:
        - Days
      summary: Get the plan in force as a schedule for the upstream operator (also for the role scada)
      description: Needs the role viewer.
      operationId: getSchedule
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: date
          in: path
          description: A calendar day in the network's zone.
          required: true
          schema:
            type: string
            format: date
        - name: format
          in: query
          description: 'cim (IEC 62325-451-2, the default) or ess (2.3).'
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/xml:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/dispatches:
    get:
      tags:
        - Dispatches
      summary: 'List dispatches, the newest first'
      description: Needs the role viewer.
      operationId: listDispatches
      parameters:
        - name: network
          in: query
          description: The id of a network.
          schema:
            type: string
        - name: day
          in: query
          description: 'Only those whose plan starts on this day, in the top network''s zone.'
          schema:
            type: string
            format: date
        - name: state
          in: query
          description: 'Only those that are queued, running, succeeded, failed or cancelled.'
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DispatchRunPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    post:
      tags:
        - Dispatches
      summary: Start a dispatch
      description: Needs the role operator.
      operationId: startDispatch
      parameters:
        - name: Idempotency-Key
          in: header
          description: Any text. A repeat with the same one gets the work that the first request started.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DispatchRequest'
            example:
              network: mv
              scenarioSet: tomorrow
              method: centralized
        required: true
      responses:
        '202':
          description: Accepted
          headers:
            Location:
              description: Where to follow the work.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before looking.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DispatchRun'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/dispatches/{id}':
    get:
      tags:
        - Dispatches
      summary: Get a dispatch's state and progress
      description: Needs the role viewer.
      operationId: getDispatch
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DispatchRun'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    delete:
      tags:
        - Dispatches
      summary: 'Delete a dispatch, and stop it if it still runs'
      description: Needs the role operator.
      operationId: deleteDispatch
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/dispatches/{id}/cancel':
    post:
      tags:
        - Dispatches
      summary: Stop a dispatch
      description: Needs the role operator.
      operationId: cancelDispatch
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DispatchRun'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/dispatches/{id}/result':
    get:
      tags:
        - Dispatches
      summary: Get a dispatch's result
      description: Needs the role viewer.
      operationId: getDispatchResult
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DispatchResult'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/dispatches/{id}/plan':
    get:
      tags:
        - Dispatches
      summary: 'Get a network''s plan, as JSON or CSV (also for the role scada)'
      description: Needs the role viewer.
      operationId: getPlan
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: network
          in: query
          description: The id of a network.
          schema:
            type: string
        - name: revision
          in: query
          description: 'The number of a revision, or 0 for the day-ahead plan. Default: the latest.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          headers:
            Dispatch-Verdict:
              description: 'withinLimits or limitsViolated, for CSV as for JSON.'
              schema:
                type: string
            Dispatch-Converged:
              description: true or false.
              schema:
                type: string
            Dispatch-Revision:
              description: 'The revision''s number, or 0.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
            text/csv:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/dispatches/{id}/networks/{network}':
    get:
      tags:
        - Dispatches
      summary: Get a network as it was when the dispatch was posted
      description: Needs the role viewer.
      operationId: getDispatchNetwork
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: network
          in: path
          description: The id of a network.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/dispatches/{id}/setpoints':
    post:
      tags:
        - Dispatches
      summary: Get the setpoints that keep the plan from now on (also for the role scada)
      description: Needs the role operator.
      operationId: getSetpoints
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SetpointRequest'
            example:
              time: '2025-06-21T09:20:00+02:00'
              networks:
                mv:
                  activeKw:
                    village: 530
                  stepEnergyKwh: 1700
                  soc:
                    bess: 0.48
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Setpoints'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/dispatches/{id}/revisions':
    post:
      tags:
        - Dispatches
      summary: 'Change the plans ahead of a lead time, if the batteries need it'
      description: Needs the role operator.
      operationId: revisePlan
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RevisionRequest'
            example:
              time: '2025-06-21T11:00:00+02:00'
              leadMinutes: 60
              windowMinutes: 60
              weight: 0.1
              networks:
                mv:
                  activeKw:
                    village: 530
                  soc:
                    bess: 0.2
              earlier:
                - time: '2025-06-21T10:30:00+02:00'
                  networks:
                    mv:
                      activeKw:
                        village: 540
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Revision'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    get:
      tags:
        - Dispatches
      summary: 'List a dispatch''s revisions, the oldest first'
      description: Needs the role viewer.
      operationId: listRevisions
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RevisionPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/dispatches/{id}/help':
    get:
      tags:
        - Dispatches
      summary: 'Get the help that was asked and given between owners, as JSON or CSV'
      description: Needs the role viewer.
      operationId: getHelp
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HelpAccount'
            text/csv:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/events:
    get:
      tags:
        - Events
      summary: 'List events, the oldest first'
      description: Needs the role viewer.
      operationId: listEvents
      parameters:
        - name: network
          in: query
          description: The id of a network.
          schema:
            type: string
        - name: kind
          in: query
          description: Only events of this kind.
          schema:
            type: string
        - name: after
          in: query
          description: Only events after the one with this id.
          schema:
            type: string
        - name: from
          in: query
          description: Only events at or after this time.
          schema:
            type: string
            format: date-time
        - name: to
          in: query
          description: Only events before this time.
          schema:
            type: string
            format: date-time
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GridEventPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/webhooks:
    get:
      tags:
        - Events
      summary: List webhooks
      description: Needs the role admin.
      operationId: listWebhooks
      parameters:
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/webhooks/{id}':
    get:
      tags:
        - Events
      summary: 'Get a webhook, without its secret'
      description: Needs the role admin.
      operationId: getWebhook
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    put:
      tags:
        - Events
      summary: Have events sent to an address
      description: Needs the role admin.
      operationId: putWebhook
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: If-Match
          in: header
          description: Replace it only if this is still its ETag.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
            example:
              url: https://alerts.example.org/dispatch
              secret: whsec_bWFrZSB5b3VyIG93biByYW5kb20gb25l
              kinds:
                - planFailed
                - planMissing
        required: true
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '201':
          description: Created
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    delete:
      tags:
        - Events
      summary: 'Delete a webhook, and what waits to be sent to it'
      description: Needs the role admin.
      operationId: deleteWebhook
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/history':
    post:
      tags:
        - History
      summary: 'Store measurements or prices from a table, a workbook, JSON or ENTSO-E''s XML, packed or not'
      description: Needs the role operator.
      operationId: importHistory
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: column
          in: query
          description: 'Store only this column, the tag of a table with a row per reading, or a market document''s series or area.'
          schema:
            type: string
        - name: series
          in: query
          description: The name of the series.
          schema:
            type: string
        - name: timeZone
          in: query
          description: 'A zone such as Europe/Zurich: that of the imported networks, or of stamps without an offset.'
          schema:
            type: string
        - name: unit
          in: query
          description: 'Such as kW, MW, kWh, kvar or EUR/MWh. Default: from the header.'
          schema:
            type: string
        - name: stamps
          in: query
          description: 'start or end: which end of its interval a stamp marks.'
          schema:
            type: string
        - name: dateOrder
          in: query
          description: 'dmy, mdy or ymd.'
          schema:
            type: string
        - name: decimalMark
          in: query
          description: comma or point.
          schema:
            type: string
        - name: stepMinutes
          in: query
          description: 'The step to store, over which readings are averaged or spread. Default: the file''s.'
          schema:
            type: integer
            format: int32
        - name: sheet
          in: query
          description: 'The workbook''s sheet, or the ZIP''s file. Default: the longest sheet, and all files.'
          schema:
            type: string
        - name: encoding
          in: query
          description: 'The code page of a text, such as windows-1251 or shift_jis. Default: detected.'
          schema:
            type: string
        - name: readings
          in: query
          description: 'interval, total (a meter''s running total) or onChange (held until the next). Default: detected.'
          schema:
            type: string
        - name: dryRun
          in: query
          description: 'Read the file and answer, but store nothing.'
          schema:
            type: boolean
        - name: preview
          in: query
          description: 'Also answer with the values as they were read, and what the checks find in them.'
          schema:
            type: boolean
      requestBody:
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          application/json:
            schema:
              $ref: '#/components/schemas/HistoryUpload'
            example:
              series:
                - name: village
                  unit: kW
                  start: '2025-06-01T00:00:00+02:00'
                  stepMinutes: 15
                  values:
                    - 310
                    - 305
                    - 298
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HistoryImport'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    get:
      tags:
        - History
      summary: List a network's measured series
      description: Needs the role viewer.
      operationId: listHistory
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SeriesSummaryPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    delete:
      tags:
        - History
      summary: Delete a series
      description: Needs the role operator.
      operationId: deleteHistory
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: series
          in: query
          description: The name of the series.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/history/values':
    get:
      tags:
        - History
      summary: Get the values of a series
      description: Needs the role viewer.
      operationId: getHistoryValues
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: series
          in: query
          description: The name of the series.
          required: true
          schema:
            type: string
        - name: from
          in: query
          description: Only intervals that start at or after this time.
          schema:
            type: string
            format: date-time
        - name: to
          in: query
          description: Only intervals that end at or before this time.
          schema:
            type: string
            format: date-time
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SeriesValues'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/history/quality':
    get:
      tags:
        - History
      summary: 'List each series'' coverage, findings and decisions'
      description: Needs the role viewer.
      operationId: listHistoryQuality
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: series
          in: query
          description: The name of the series.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SeriesQualityPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/history/decisions':
    post:
      tags:
        - History
      summary: 'Exclude a period of a series, or accept or confirm a finding'
      description: Needs the role operator.
      operationId: decideHistory
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HistoryDecisionRequest'
            example:
              series: village
              action: exclude
              firstDay: '2025-05-12'
              lastDay: '2025-05-14'
              note: Fed from the north
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HistoryDecision'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/history/decisions/{decision}':
    delete:
      tags:
        - History
      summary: Take back a decision about a series
      description: Needs the role operator.
      operationId: deleteHistoryDecision
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: decision
          in: path
          description: The id of the decision.
          required: true
          schema:
            type: string
        - name: series
          in: query
          description: The name of the series.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/keys:
    post:
      tags:
        - Keys
      summary: 'Make a key, whose secret is shown only in this answer'
      description: Needs the role admin.
      operationId: createKey
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/KeyRequest'
            example:
              name: scada
              role: scada
              networks:
                - mv
        required: true
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApiKey'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    get:
      tags:
        - Keys
      summary: 'List keys, without their secrets'
      description: Needs the role admin.
      operationId: listKeys
      parameters:
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApiKeyPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/keys/{id}':
    delete:
      tags:
        - Keys
      summary: Revoke a key at once
      description: Needs the role admin.
      operationId: revokeKey
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/me:
    get:
      tags:
        - Keys
      summary: 'Get the name, role and scope of the key in use (also for the role scada)'
      description: Needs the role viewer.
      operationId: getOwnKey
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApiKey'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/audit:
    get:
      tags:
        - Keys
      summary: 'List recorded changes, the newest first'
      description: Needs the role admin.
      operationId: listAudit
      parameters:
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AuditEntryPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/networks:
    get:
      tags:
        - Networks
      summary: List networks
      description: Needs the role viewer.
      operationId: listNetworks
      parameters:
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NetworkSummaryPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}':
    get:
      tags:
        - Networks
      summary: Get a network
      description: Needs the role viewer.
      operationId: getNetwork
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    put:
      tags:
        - Networks
      summary: Create or replace a network
      description: Needs the role operator.
      operationId: putNetwork
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: If-Match
          in: header
          description: Replace it only if this is still its ETag.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Network'
            example:
              timeZone: Europe/Zurich
              connection:
                bus: station
              buses:
                - id: station
                  nominalKv: 20
                - id: end
                  nominalKv: 20
              lines:
                - id: feeder
                  from: station
                  to: end
                  lengthKm: 3
                  resistanceOhmPerKm: 0.5
                  reactanceOhmPerKm: 0.4
                  ampacityA: 145
              loads:
                - id: village
                  bus: end
                  ratedKw: 800
                  powerFactor: 0.97
              batteries:
                - id: bess
                  bus: end
                  ratedKva: 250
                  capacityKwh: 500
                  minSoc: 0.1
                  maxSoc: 0.9
                  initialSoc: 0.5
        required: true
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
        '201':
          description: Created
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    delete:
      tags:
        - Networks
      summary: Delete a network with its scenario sets and history
      description: Needs the role operator.
      operationId: deleteNetwork
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/batteries':
    post:
      tags:
        - Networks
      summary: 'Add a battery, or replace the one of that id'
      description: Needs the role operator.
      operationId: setBattery
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Battery'
            example:
              id: bess
              bus: end
              ratedKva: 250
              capacityKwh: 500
              minSoc: 0.1
              maxSoc: 0.9
              initialSoc: 0.5
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/profile-assignments':
    post:
      tags:
        - Networks
      summary: Point many loads or generators at one profile
      description: Needs the role operator.
      operationId: assignProfile
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProfileAssignment'
            example:
              profile: village
              loads:
                - '*'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/power-flow':
    post:
      tags:
        - Networks
      summary: Run the AC power flow of a network and those below it
      description: Needs the role viewer.
      operationId: runPowerFlow
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PowerFlowRequest'
            example:
              operatingPoints:
                mv:
                  connectionVoltagePu: 1.02
                  activeKw:
                    village: 600
                    bess: 100
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PowerFlowResult'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/sensitivities':
    post:
      tags:
        - Networks
      summary: Get the slopes for injections at some buses
      description: Needs the role viewer.
      operationId: getSensitivities
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SensitivityRequest'
            example:
              buses:
                - end
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SensitivityResult'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/network-imports:
    post:
      tags:
        - Networks
      summary: 'Import a pandapower, MATPOWER or CGMES file'
      description: Needs the role operator.
      operationId: importNetwork
      parameters:
        - name: id
          in: query
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: split
          in: query
          description: Cut at each transformer that alone feeds an LV grid.
          schema:
            type: boolean
        - name: dryRun
          in: query
          description: 'Read the file and answer, but store nothing.'
          schema:
            type: boolean
        - name: timeZone
          in: query
          description: 'A zone such as Europe/Zurich: that of the imported networks, or of stamps without an offset.'
          schema:
            type: string
        - name: fixedStorage
          in: query
          description: Keep storages at the file's power. By default they become batteries that a dispatch runs.
          schema:
            type: boolean
      requestBody:
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NetworkImport'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/example:
    post:
      tags:
        - Networks
      summary: Store three synthetic networks with history and prices
      description: Needs the role operator.
      operationId: createExample
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /healthz:
    get:
      tags:
        - Operations
      summary: Check that the server runs
      description: Needs no key.
      operationId: getLiveness
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          $ref: '#/components/responses/Problem503'
      security: [ ]
  /healthz/ready:
    get:
      tags:
        - Operations
      summary: Check that the server can reach its database and take work
      description: Needs no key.
      operationId: getReadiness
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          $ref: '#/components/responses/Problem503'
      security: [ ]
  /metrics:
    get:
      tags:
        - Operations
      summary: Get the metrics in Prometheus's text format
      description: Needs the role viewer.
      operationId: getMetrics
      responses:
        '200':
          description: OK
          content:
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/participation':
    get:
      tags:
        - Participants
      summary: Get what an aggregator may ask of a network
      description: Needs the role viewer.
      operationId: getParticipation
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Participation'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    put:
      tags:
        - Participants
      summary: 'Cap or decline help, or follow an aggregator''s routine'
      description: Needs the role operator.
      operationId: putParticipation
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: If-Match
          in: header
          description: Replace it only if this is still its ETag.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Participation'
            example:
              helps: true
              maxKw: 50
              followsRoutine: true
              scenarios:
                country: CH-ZH
        required: true
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Participation'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  /v1/participants:
    get:
      tags:
        - Participants
      summary: List participants
      description: Needs the role admin.
      operationId: listParticipants
      parameters:
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ParticipantPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/participants/{id}':
    get:
      tags:
        - Participants
      summary: 'Get a participant, without its key'
      description: Needs the role admin.
      operationId: getParticipant
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Participant'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    put:
      tags:
        - Participants
      summary: Register another operator's server
      description: Needs the role admin.
      operationId: putParticipant
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: If-Match
          in: header
          description: Replace it only if this is still its ETag.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Participant'
            example:
              url: https://dispatch.example.org
              key: the-coordinator-key
              network: lv
        required: true
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Participant'
        '201':
          description: Created
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Participant'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    delete:
      tags:
        - Participants
      summary: Delete a participant
      description: Needs the role admin.
      operationId: deleteParticipant
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/readings':
    post:
      tags:
        - Readings
      summary: 'Store a reading, and get the setpoints under the plan in force (also for the role scada)'
      description: Needs the role operator.
      operationId: postReading
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SetpointRequest'
            example:
              time: '2025-06-21T09:20:00+02:00'
              networks:
                mv:
                  activeKw:
                    village: 530
                  stepEnergyKwh: 1700
                  soc:
                    bess: 0.48
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Setpoints'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    get:
      tags:
        - Readings
      summary: 'List stored readings, the oldest first'
      description: Needs the role viewer.
      operationId: listReadings
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: from
          in: query
          description: Only readings at or after this time.
          schema:
            type: string
            format: date-time
        - name: to
          in: query
          description: Only readings before this time.
          schema:
            type: string
            format: date-time
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredReadingPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/status':
    get:
      tags:
        - Routines
      summary: 'Get the latest reading, what is wrong now, and the plans in force'
      description: Needs the role viewer.
      operationId: getStatus
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NetworkStatus'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/routine':
    get:
      tags:
        - Routines
      summary: Get a network's routine
      description: Needs the role viewer.
      operationId: getRoutine
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Routine'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    put:
      tags:
        - Routines
      summary: Have a top network planned every day
      description: Needs the role operator.
      operationId: putRoutine
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: If-Match
          in: header
          description: Replace it only if this is still its ETag.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Routine'
            example:
              planAt: '12:00'
              scenarios:
                country: CH-ZH
              revisions:
                leadMinutes: 60
              schedule:
                sender: 11XEXAMPLE-DSO-D
                receiver: 11XEXAMPLE-TSO-7
                area: 11YEXAMPLE-AREAQ
        required: true
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Routine'
        '201':
          description: Created
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Routine'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    delete:
      tags:
        - Routines
      summary: 'Delete a routine, and keep its days'
      description: Needs the role operator.
      operationId: deleteRoutine
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/routine/runs':
    post:
      tags:
        - Routines
      summary: 'Run the routine now for a day, as of its planAt'
      description: Needs the role operator.
      operationId: runRoutine
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: Idempotency-Key
          in: header
          description: Any text. A repeat with the same one gets the work that the first request started.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RoutineRunRequest'
            example:
              date: '2025-06-21'
        required: true
      responses:
        '202':
          description: Accepted
          headers:
            Location:
              description: Where to follow the work.
              schema:
                type: string
            Retry-After:
              description: Seconds to wait before looking.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DispatchRun'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/scenario-sets':
    get:
      tags:
        - Scenarios
      summary: List a network's scenario sets
      description: Needs the role viewer.
      operationId: listScenarioSets
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items per page. Default 100, at most 1,000.'
          schema:
            type: integer
            format: int32
        - name: cursor
          in: query
          description: The nextCursor of the page before.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScenarioSetSummaryPage'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/scenario-sets/{name}':
    get:
      tags:
        - Scenarios
      summary: Get a scenario set
      description: Needs the role viewer.
      operationId: getScenarioSet
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: name
          in: path
          description: The name of the scenario set.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScenarioSet'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    put:
      tags:
        - Scenarios
      summary: Create or replace a scenario set
      description: Needs the role operator.
      operationId: putScenarioSet
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: name
          in: path
          description: The name of the scenario set.
          required: true
          schema:
            type: string
        - name: If-Match
          in: header
          description: Replace it only if this is still its ETag.
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScenarioSet'
            example:
              start: '2025-06-21T00:00:00+02:00'
              stepMinutes: 360
              scenarios:
                - activeKw:
                    village:
                      - 300
                      - 520
                      - 480
                      - 640
                - activeKw:
                    village:
                      - 320
                      - 490
                      - 510
                      - 610
        required: true
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScenarioSet'
        '201':
          description: Created
          headers:
            ETag:
              description: 'The version, for If-Match.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScenarioSet'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '412':
          $ref: '#/components/responses/Problem412'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
    delete:
      tags:
        - Scenarios
      summary: Delete a scenario set
      description: Needs the role operator.
      operationId: deleteScenarioSet
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: name
          in: path
          description: The name of the scenario set.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
  '/v1/networks/{id}/scenario-sets/{name}/generate':
    post:
      tags:
        - Scenarios
      summary: 'Make sets from history, for a network and those below it'
      description: Needs the role operator.
      operationId: generateScenarioSet
      parameters:
        - name: id
          in: path
          description: The id of the resource.
          required: true
          schema:
            type: string
        - name: name
          in: path
          description: The name of the scenario set.
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/GenerateRequest'
            example:
              date: '2025-06-21'
              country: CH-ZH
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScenarioSet'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '409':
          $ref: '#/components/responses/Problem409'
        '413':
          $ref: '#/components/responses/Problem413'
        '422':
          $ref: '#/components/responses/Problem422'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
      security:
        - key: [ ]
components:
  schemas:
    AdmmIteration:
      required:
        - dualResidualKw
        - primalResidualKw
        - rho
      type: object
      properties:
        primalResidualKw:
          type: number
          description: Root mean square disagreement in kW.
          format: double
        dualResidualKw:
          type: number
          description: 'Root mean square movement times rho, in kW.'
          format: double
        rho:
          type: number
          description: The penalty.
          format: double
      description: The residuals of one iteration.
    AdmmOptions:
      type: object
      properties:
        rho:
          type: number
          description: The penalty. Default 0.1.
          format: double
        maxIterations:
          type: integer
          description: Default 300.
          format: int32
        toleranceKw:
          type: number
          description: 'Largest disagreement and movement of a plan at the end, in kW. Default 0.1, and less in a grid under 1 MVA.'
          format: double
        accelerate:
          type: boolean
          description: False runs the plain form. Default true.
      description: Settings of ADMM.
    AdmmReport:
      required:
        - converged
        - history
        - iterations
      type: object
      properties:
        iterations:
          type: integer
          description: Number of iterations.
          format: int32
        converged:
          type: boolean
          description: False if they ran out.
        history:
          type: array
          items:
            $ref: '#/components/schemas/AdmmIteration'
          description: One entry per iteration.
      description: The course of ADMM.
    AgreedPlan:
      required:
        - leadMinutes
        - planKw
        - time
      type: object
      properties:
        time:
          type: string
          description: The time of the aggregator's call. Steps that have begun by then stay as they are.
          format: date-time
        leadMinutes:
          type: integer
          description: 'The notice that the aggregator''s revisions give, in minutes.'
          format: int32
        windowMinutes:
          type: integer
          description: The length of their windows in minutes. Default 60.
          format: int32
        planKw:
          type: array
          items:
            type: number
            format: double
          description: The whole day's import per step in kW.
      description: 'A participant''s plan, as its aggregator has revised it.'
    ApiKey:
      required:
        - id
        - name
        - role
      type: object
      properties:
        id:
          type: string
          description: The key's id.
        key:
          type: string
          description: 'The secret, only in the answer that issues it.'
        name:
          type: string
          description: Who or what holds it.
        role:
          enum:
            - viewer
            - operator
            - admin
            - coordinator
            - scada
          type: string
          description: What it may do.
        networks:
          type: array
          items:
            type: string
          description: The only networks that it reaches.
        expiresAt:
          type: string
          description: When it stops working.
          format: date-time
      description: A key.
    ApiKeyPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/ApiKey'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    AuditEntry:
      required:
        - action
        - keyId
        - keyName
        - resource
        - time
      type: object
      properties:
        time:
          type: string
          description: When.
          format: date-time
        keyId:
          type: string
          description: The key's id.
        keyName:
          type: string
          description: The key's name.
        action:
          type: string
          description: The operation's id.
        resource:
          type: string
          description: The path of what was changed.
      description: A change that a key made.
    AuditEntryPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/AuditEntry'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    Backtest:
      required:
        - createdAt
        - id
        - network
        - request
        - state
      type: object
      properties:
        id:
          type: string
          description: The work's id.
        state:
          enum:
            - queued
            - running
            - succeeded
            - failed
            - cancelled
          type: string
          description: How far it is.
        network:
          type: string
          description: Id of the top network.
        progress:
          $ref: '#/components/schemas/JobProgress'
        error:
          $ref: '#/components/schemas/Problem'
        createdAt:
          type: string
          description: When it was accepted.
          format: date-time
        startedAt:
          type: string
          description: When it last started.
          format: date-time
        finishedAt:
          type: string
          description: When it ended.
          format: date-time
        request:
          $ref: '#/components/schemas/BacktestRequest'
      description: A backtest.
    BacktestPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Backtest'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    BacktestRequest:
      required:
        - from
        - methods
        - network
        - to
      type: object
      properties:
        objective:
          enum:
            - tracking
            - imbalance
            - cost
          type: string
          description: What to minimise. Default tracking; cost needs prices in the top network's set.
        solver:
          enum:
            - auto
            - clarabel
            - structured
          type: string
          description: Default auto.
        downstreamWeight:
          type: number
          description: Weight of a downstream network's plan. Default 0.02.
          format: double
        batteryEffort:
          type: number
          description: 'Cost of using a battery, in kW² per kVA². Default 0.001.'
          format: double
        powerFactor:
          enum:
            - exact
            - relaxed
          type: string
          description: Default exact.
        relaxationWeight:
          type: number
          description: Weight of the relaxed power factor form. Default 0.001.
          format: double
        network:
          type: string
          description: Id of the top network.
        from:
          type: string
          description: The first day.
          format: date
        to:
          type: string
          description: The last day.
          format: date
        methods:
          type: array
          items:
            enum:
              - uncoordinated
              - centralized
              - admm
            type: string
          description: The methods to compare.
        scenarios:
          $ref: '#/components/schemas/ScenarioOptions'
        toleranceKw:
          type: number
          description: 'Error that still counts as keeping the plan, in kW. Default 10.'
          format: double
        control:
          enum:
            - causal
            - ideal
          type: string
          description: What the controller knows. Default causal.
        planAt:
          type: string
          description: 'Local time on the day before at which a day is planned, as HH:mm. Default 00:00.'
        revisions:
          $ref: '#/components/schemas/RevisionOptions'
        batteryScale:
          type: number
          description: Multiplies the power and capacity of every battery. Default 1.
          format: double
      description: Past days to replay.
    BacktestResult:
      required:
        - days
        - skipped
        - totals
      type: object
      properties:
        control:
          enum:
            - causal
            - ideal
          type: string
          description: What the controller knew.
        totals:
          type: array
          items:
            $ref: '#/components/schemas/BacktestRow'
          description: A row per method and network.
        days:
          type: array
          items:
            $ref: '#/components/schemas/BacktestRow'
          description: 'A row per day, method and network.'
        skipped:
          type: array
          items:
            $ref: '#/components/schemas/SkippedDay'
          description: Days without the data to replay them.
        currency:
          type: string
          description: 'ISO 4217 code of the costs, if there are prices.'
        warnings:
          type: array
          items:
            type: string
          description: What makes the figures less exact.
      description: How the plans would have been kept.
    BacktestRow:
      required:
        - controlled
        - fallbackSteps
        - idle
        - method
        - network
        - plannedKwh
        - predicted
        - steps
      type: object
      properties:
        date:
          type: string
          description: The day; absent in a total.
          format: date
        method:
          enum:
            - uncoordinated
            - centralized
            - admm
          type: string
          description: The method.
        network:
          type: string
          description: The network's id.
        steps:
          type: integer
          description: Number of steps.
          format: int32
        plannedKwh:
          type: number
          description: Sum of the day-ahead plan's magnitude in kWh.
          format: double
        fallbackSteps:
          type: integer
          description: 'Steps in which a setpoint was a fallback, or a revision found no answer.'
          format: int32
        doubtedSteps:
          type: integer
          description: 'Steps at which a reading was doubted, in any network.'
          format: int32
        converged:
          type: boolean
          description: 'Whether the day''s plan converged; in a total, whether all did.'
        failedDays:
          type: integer
          description: 'Days whose power flow diverged. They count with idle batteries, and as violated.'
          format: int32
        failure:
          type: string
          description: 'Why this day failed, if it did.'
        controlled:
          $ref: '#/components/schemas/TrackingFigures'
        idle:
          $ref: '#/components/schemas/TrackingFigures'
        predicted:
          $ref: '#/components/schemas/TrackingFigures'
        withoutBatteries:
          $ref: '#/components/schemas/TrackingFigures'
      description: One network under one method.
    Battery:
      required:
        - bus
        - capacityKwh
        - id
        - initialSoc
        - maxSoc
        - minSoc
        - ratedKva
      type: object
      properties:
        id:
          type: string
          description: Any text of up to 200 characters.
        name:
          type: string
          description: A name for people.
        inService:
          type: boolean
          description: False takes it out of the grid. Default true.
        bus:
          type: string
          description: Id of the bus.
        ratedKva:
          type: number
          description: Converter rating in kVA.
          format: double
        maxChargeKw:
          type: number
          description: 'Highest charging power in kW. Default: the rating.'
          format: double
        maxDischargeKw:
          type: number
          description: 'Highest discharging power in kW. Default: the rating.'
          format: double
        capacityKwh:
          type: number
          description: Capacity in kWh.
          format: double
        minSoc:
          type: number
          description: 'Lowest state of charge, from 0 to 1.'
          format: double
        maxSoc:
          type: number
          description: 'Highest state of charge, from 0 to 1.'
          format: double
        initialSoc:
          type: number
          description: 'State of charge at the start, from 0 to 1.'
          format: double
        finalSoc:
          type: number
          description: 'Expected state of charge to reach at the end, from 0 to 1.'
          format: double
        lossAtRatedPercent:
          type: number
          description: Loss at rated power in percent. Default 0.
          format: double
        effort:
          type: number
          description: 'Cost of use, in kW² per kVA². Default: the dispatch''s batteryEffort.'
          format: double
        wearPerMwh:
          type: number
          description: Price of wear per MWh charged or discharged. Default 0.
          format: double
      description: A battery behind a converter.
    BatteryPower:
      required:
        - activeKw
      type: object
      properties:
        activeKw:
          type: number
          description: Discharge in kW.
          format: double
        reactiveKvar:
          type: number
          description: Injection in kvar. Default 0.
          format: double
      description: A battery's output.
    BatterySchedule:
      required:
        - activeKw
        - reactiveKvar
        - soc
      type: object
      properties:
        activeKw:
          type: array
          items:
            type: number
            format: double
          description: Discharge per step in kW.
        reactiveKvar:
          type: array
          items:
            type: number
            format: double
          description: Injection per step in kvar.
        soc:
          type: array
          items:
            type: number
            format: double
          description: 'State of charge at each step''s end, from 0 to 1.'
      description: How a battery runs in one scenario.
    Bill:
      required:
        - curtailment
        - energy
        - imbalance
        - peak
        - wear
      type: object
      properties:
        energy:
          type: number
          description: 'For the energy imported, less that exported.'
          format: double
        imbalance:
          type: number
          description: The surcharges on the distance from the plan.
          format: double
        wear:
          type: number
          description: The wear of all batteries but those of remote participants.
          format: double
        curtailment:
          type: number
          description: 'The price of curtailment beyond the energy lost, likewise.'
          format: double
        peak:
          type: number
          description: The charge for raising the peak.
          format: double
      description: A bill by part.
    BranchFlow:
      required:
        - currentA
        - fromKvar
        - fromKw
        - id
        - lossKw
      type: object
      properties:
        id:
          type: string
          description: The branch's id.
        currentA:
          type: number
          description: 'In A: the larger end of a line, the high side of a transformer.'
          format: double
        loadingPercent:
          type: number
          description: 'In percent of the limit, at the worse end; absent without a limit.'
          format: double
        fromKw:
          type: number
          description: Power entering at the first bus or high side in kW.
          format: double
        fromKvar:
          type: number
          description: Reactive power entering there in kvar.
          format: double
        lossKw:
          type: number
          description: Loss in kW.
          format: double
      description: 'The flow in a line, a transformer, or a switch with a limit.'
    BranchPeak:
      required:
        - id
        - maxLoadingPercent
      type: object
      properties:
        id:
          type: string
          description: The branch's id.
        maxLoadingPercent:
          type: number
          description: Highest loading in percent.
          format: double
      description: A branch's loading over all scenarios and steps.
    Bus:
      required:
        - id
        - nominalKv
      type: object
      properties:
        id:
          type: string
          description: Any text of up to 200 characters.
        name:
          type: string
          description: A name for people.
        inService:
          type: boolean
          description: False takes it out of the grid. Default true.
        nominalKv:
          type: number
          description: Line-to-line voltage in kV.
          format: double
        minVoltagePu:
          type: number
          description: Lowest allowed voltage in per unit. Default 0.9.
          format: double
        maxVoltagePu:
          type: number
          description: Highest allowed voltage in per unit. Default 1.1.
          format: double
      description: A node of the grid.
    BusRange:
      required:
        - id
        - maxVoltagePu
        - minVoltagePu
      type: object
      properties:
        id:
          type: string
          description: The bus's id.
        minVoltagePu:
          type: number
          description: Lowest voltage in per unit.
          format: double
        maxVoltagePu:
          type: number
          description: Highest voltage in per unit.
          format: double
        lowerLimitPu:
          type: number
          description: Lower limit in per unit; absent at the connection.
          format: double
        upperLimitPu:
          type: number
          description: Upper limit in per unit; absent at the connection.
          format: double
      description: A bus's voltage over all scenarios and steps.
    BusSwitch:
      required:
        - from
        - id
        - to
      type: object
      properties:
        id:
          type: string
          description: Any text of up to 200 characters.
        name:
          type: string
          description: A name for people.
        inService:
          type: boolean
          description: False takes it out of the grid. Default true.
        from:
          type: string
          description: Id of the first bus.
        to:
          type: string
          description: Id of the second bus.
        closed:
          type: boolean
          description: Default true.
        ampacityA:
          type: number
          description: 'Current limit in A. With one, results list the switch among the branches. Default: none.'
          format: double
      description: 'A coupler. Closed, it makes two buses one.'
    BusVoltage:
      required:
        - angleDegrees
        - id
        - voltagePu
      type: object
      properties:
        id:
          type: string
          description: The bus's id.
        voltagePu:
          type: number
          description: In per unit; null if the bus is dead.
          format: double
          nullable: true
        angleDegrees:
          type: number
          description: In degrees; null if the bus is dead.
          format: double
          nullable: true
      description: A bus's voltage.
    Connection:
      required:
        - bus
      type: object
      properties:
        bus:
          type: string
          description: Id of the slack bus.
        otherBuses:
          type: array
          items:
            type: string
          description: 'Ids of further infeeds, which have the same per-unit voltage. The connection''s power is their sum.'
        voltagePu:
          type: number
          description: 'The upstream voltage in per unit, wherever none is given or measured. Default 1.'
          format: double
        minPowerFactor:
          type: number
          description: 'Lowest allowed power factor, above 0 and up to 1.'
          format: double
        maxImportKw:
          type: number
          description: 'Highest import in kW. Default: no limit.'
          format: double
        maxExportKw:
          type: number
          description: 'Highest export in kW, as a positive number. Default: no limit.'
          format: double
        trackingWeight:
          type: number
          description: 'Weight of this network''s plan in the cost. Default 1 at the top, else the dispatch''s downstreamWeight.'
          format: double
      description: The point where a network meets its upstream grid.
    ConnectionPower:
      required:
        - activeKw
        - reactiveKvar
      type: object
      properties:
        activeKw:
          type: number
          description: In kW.
          format: double
        reactiveKvar:
          type: number
          description: In kvar.
          format: double
      description: An import at a connection.
    ConnectionSeries:
      required:
        - activeKw
        - reactiveKvar
        - voltagePu
      type: object
      properties:
        activeKw:
          type: array
          items:
            type: number
            format: double
          description: Import in kW.
        reactiveKvar:
          type: array
          items:
            type: number
            format: double
          description: Import in kvar.
        voltagePu:
          type: array
          items:
            type: number
            format: double
          description: Voltage in per unit.
      description: 'Values at a connection, scenario by scenario: index = scenario * steps + step.'
    ConnectionVoltage:
      type: object
      properties:
        minPu:
          type: number
          description: 'Lower end in per unit. Default: the network''s connection.voltagePu less 0.02.'
          format: double
        maxPu:
          type: number
          description: 'Upper end in per unit. Default: the network''s connection.voltagePu plus 0.02.'
          format: double
        series:
          type: string
          description: 'Name of a series in pu, kV or V.'
      description: 'The upstream voltage: a range, or a series.'
    Coordination:
      required:
        - id
        - protocolVersion
      type: object
      properties:
        id:
          type: string
          description: The id that the aggregator chose.
        protocolVersion:
          type: integer
          description: The version spoken.
          format: int32
      description: An open coordination.
    CoordinationOutcome:
      required:
        - acGapKva
        - admm
        - converged
        - passes
      type: object
      properties:
        converged:
          type: boolean
          description: False if iterations ran out.
        passes:
          type: integer
          description: Number of AC checks.
          format: int32
        acGapKva:
          type: number
          description: The last AC gap in kVA.
          format: double
        admm:
          $ref: '#/components/schemas/AdmmReport'
      description: How a coordination ended.
    CoordinationRequest:
      required:
        - network
        - nominalKv
        - probabilities
        - protocolVersion
        - scenarioSet
        - start
        - stepMinutes
        - steps
      type: object
      properties:
        objective:
          enum:
            - tracking
            - imbalance
            - cost
          type: string
          description: What to minimise. Default tracking; cost needs prices in the top network's set.
        solver:
          enum:
            - auto
            - clarabel
            - structured
          type: string
          description: Default auto.
        downstreamWeight:
          type: number
          description: Weight of a downstream network's plan. Default 0.02.
          format: double
        batteryEffort:
          type: number
          description: 'Cost of using a battery, in kW² per kVA². Default 0.001.'
          format: double
        powerFactor:
          enum:
            - exact
            - relaxed
          type: string
          description: Default exact.
        relaxationWeight:
          type: number
          description: Weight of the relaxed power factor form. Default 0.001.
          format: double
        protocolVersion:
          type: integer
          description: 1 or 2.
          format: int32
        network:
          type: string
          description: The participant's id for its network.
        scenarioSet:
          type: string
          description: Name of the set to use.
        start:
          type: string
          description: Start of the first step.
          format: date-time
        stepMinutes:
          type: integer
          description: Length of a step in minutes.
          format: int32
        steps:
          type: integer
          description: Number of steps.
          format: int32
        probabilities:
          type: array
          items:
            type: number
            format: double
          description: 'Of the scenarios, from 0 to 1.'
        nominalKv:
          type: number
          description: Nominal voltage of the feeding bus in kV.
          format: double
        surcharges:
          $ref: '#/components/schemas/Surcharges'
        referenceDates:
          type: array
          items:
            type: string
            format: date
          description: 'From version 2: the past day behind each of the aggregator''s scenarios, if all have one.'
        byRoutine:
          type: boolean
          description: 'From version 2: whether the aggregator''s routine plans the day. Default false.'
      description: Opens a coordination at a participant.
    DayBattery:
      required:
        - id
        - measuredKw
        - orderedKvar
        - orderedKw
        - soc
      type: object
      properties:
        id:
          type: string
          description: The battery's id.
        soc:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The state of charge that was read at the step''s end, or last before it.'
        orderedKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The mean of the discharge that setpoints ordered, in kW.'
        orderedKvar:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The mean of the injection that they ordered, in kvar.'
        measuredKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The mean of the discharge that was read, in kW.'
      description: 'A battery''s day, per step. A value that is not known is null.'
    DayDispatch:
      required:
        - id
      type: object
      properties:
        id:
          type: string
          description: Id of a dispatch of that network and day which has succeeded.
      description: The dispatch to put in force for a day.
    DayGenerator:
      required:
        - curtailedKw
        - id
        - orderedKw
      type: object
      properties:
        id:
          type: string
          description: The generator's id.
        orderedKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The mean of the curtailment that setpoints ordered, in kW.'
        curtailedKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The mean of the curtailment that was read, or else ordered, in kW.'
      description: 'A curtailable generator''s day, per step. A value that is not known is null.'
    DayMoney:
      required:
        - cost
        - currency
        - curtailment
        - energy
        - imbalance
        - peak
        - provisional
        - wear
      type: object
      properties:
        energy:
          type: number
          description: 'For the energy imported, less that exported.'
          format: double
        imbalance:
          type: number
          description: The surcharges on the distance from the plan.
          format: double
        wear:
          type: number
          description: The wear of all batteries but those of remote participants.
          format: double
        curtailment:
          type: number
          description: 'The price of curtailment beyond the energy lost, likewise.'
          format: double
        peak:
          type: number
          description: The charge for raising the peak.
          format: double
        currency:
          type: string
          description: ISO 4217 code.
        cost:
          type: number
          description: The sum of the parts.
          format: double
        provisional:
          type: boolean
          description: 'True while a step is not measured, or the day''s imbalance prices are not uploaded.'
      description: The top network's bill for the steps of a day that are measured.
    DayNetwork:
      required:
        - batteries
        - dayAheadKw
        - generators
        - measuredKw
        - network
        - planKw
      type: object
      properties:
        network:
          type: string
          description: Its id.
        dayAheadKw:
          type: array
          items:
            type: number
            format: double
          description: 'Its plan before any revision, in kW. Empty without a plan.'
        planKw:
          type: array
          items:
            type: number
            format: double
          description: Its plan in force in kW. Empty without a plan.
        measuredKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The mean of its connectionKw, or null where it is not known.'
        batteries:
          type: array
          items:
            $ref: '#/components/schemas/DayBattery'
          description: Those that readings or setpoints name.
        generators:
          type: array
          items:
            $ref: '#/components/schemas/DayGenerator'
          description: Those that can be curtailed.
      description: 'One network''s or participant''s day, per step.'
    DayPlan:
      required:
        - byHand
        - converged
        - dispatch
        - firstStep
        - revisedKwh
        - since
        - verdict
      type: object
      properties:
        dispatch:
          type: string
          description: The dispatch's id.
        firstStep:
          type: integer
          description: Index of the first step that follows it. Earlier ones keep their plan.
          format: int32
        since:
          type: string
          description: When it was put in force.
          format: date-time
        byHand:
          type: boolean
          description: False if the routine made it.
        revisedKwh:
          type: number
          description: 'If it took over during the day: its change of the remaining steps, up or down, in kWh.'
          format: double
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: What the AC power flow found in the dispatch.
        converged:
          type: boolean
          description: False if passes or iterations ran out.
      description: A dispatch that was put in force for a day.
    DayRecord:
      required:
        - date
        - dayAheadKw
        - doubtedSteps
        - fallbackSteps
        - imbalanceKwh
        - measuredKw
        - network
        - networks
        - planKw
        - plans
        - revisedKwh
        - revisions
        - start
        - stepMinutes
      type: object
      properties:
        network:
          type: string
          description: Id of the top network.
        date:
          type: string
          description: A calendar day in the network's zone.
          format: date
        dispatch:
          type: string
          description: Id of the dispatch that was put in force last.
        start:
          type: string
          description: Start of the first step.
          format: date-time
        stepMinutes:
          type: integer
          description: Length of a step in minutes.
          format: int32
        dayAheadKw:
          type: array
          items:
            type: number
            format: double
          description: 'The plan before any revision, per step in kW. Empty without a plan.'
        planKw:
          type: array
          items:
            type: number
            format: double
          description: The plan in force per step in kW. Empty without a plan.
        measuredKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The mean of connectionKw per step, or null where it is not known.'
        imbalanceKwh:
          type: number
          description: 'The distance of the measured steps from planKw, up or down, in kWh.'
          format: double
        revisedKwh:
          type: number
          description: 'What revisions, and dispatches that took over during the day, have changed, in kWh.'
          format: double
        revisions:
          type: array
          items:
            $ref: '#/components/schemas/DayRevision'
          description: The oldest first.
        plans:
          type: array
          items:
            $ref: '#/components/schemas/DayPlan'
          description: 'The dispatches that have been in force, each until the next one''s first step.'
        scheduleVersion:
          type: integer
          description: 'The version of the schedule, from 1. It rises with each revision and each new plan.'
          format: int32
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: What the AC power flow found in the latest dispatch or revision.
        converged:
          type: boolean
          description: False if the latest dispatch or revision has not converged.
        money:
          $ref: '#/components/schemas/DayMoney'
        doubtedSteps:
          type: array
          items:
            type: integer
            format: int32
          description: The steps in which a reading was doubted.
        fallbackSteps:
          type: array
          items:
            type: integer
            format: int32
          description: The steps in which setpoints were a fallback.
        networks:
          type: array
          items:
            $ref: '#/components/schemas/DayNetwork'
          description: 'Each network and participant, the top one first.'
        warnings:
          type: array
          items:
            type: string
          description: Why a dispatch was not put in force.
      description: 'What was promised, ordered and measured on one day. Powers are the top network''s imports.'
    DayRecordPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/DayRecord'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    DayRevision:
      required:
        - dispatch
        - firstStep
        - number
        - planKw
        - revisedKwh
        - time
        - verdict
      type: object
      properties:
        dispatch:
          type: string
          description: 'Id of the dispatch that was revised, whose list of revisions has it in full.'
        number:
          type: integer
          description: Its number in that dispatch.
          format: int32
        time:
          type: string
          description: The time of its request.
          format: date-time
        firstStep:
          type: integer
          description: Index of the first step that it could change.
          format: int32
        planKw:
          type: array
          items:
            type: number
            format: double
          description: 'The top network''s new plan in its window, in kW.'
        revisedKwh:
          type: number
          description: 'The top network''s change against the plan before it, up or down, in kWh.'
          format: double
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: What the AC power flow found for the rest of the day.
      description: A revision of a day's plan.
    DispatchRequest:
      required:
        - method
        - network
        - scenarioSet
      type: object
      properties:
        objective:
          enum:
            - tracking
            - imbalance
            - cost
          type: string
          description: What to minimise. Default tracking; cost needs prices in the top network's set.
        solver:
          enum:
            - auto
            - clarabel
            - structured
          type: string
          description: Default auto.
        downstreamWeight:
          type: number
          description: Weight of a downstream network's plan. Default 0.02.
          format: double
        batteryEffort:
          type: number
          description: 'Cost of using a battery, in kW² per kVA². Default 0.001.'
          format: double
        powerFactor:
          enum:
            - exact
            - relaxed
          type: string
          description: Default exact.
        relaxationWeight:
          type: number
          description: Weight of the relaxed power factor form. Default 0.001.
          format: double
        network:
          type: string
          description: Id of the top network.
        scenarioSet:
          type: string
          description: Name of the set to use in each network.
        method:
          enum:
            - uncoordinated
            - centralized
            - admm
          type: string
          description: How the networks work together.
        initialSoc:
          type: object
          additionalProperties:
            type: object
            additionalProperties:
              type: number
              format: double
          description: 'States of charge from 0 to 1, by network and battery, in place of the stored ones.'
        maxPasses:
          type: integer
          description: Most passes of solve and AC check. Default 24.
          format: int32
        strictLimits:
          type: boolean
          description: Fail if a limit is violated. Default false.
        timeLimitSeconds:
          type: number
          description: 'Fail after this many seconds. Default: the server''s limit.'
          format: double
        admm:
          $ref: '#/components/schemas/AdmmOptions'
      description: A day to plan.
    DispatchResult:
      required:
        - acGapKva
        - converged
        - costKw2
        - method
        - networks
        - passes
        - probabilities
        - solver
        - solverSeconds
        - start
        - stepMinutes
        - verdict
        - violationCount
        - violations
      type: object
      properties:
        method:
          enum:
            - uncoordinated
            - centralized
            - admm
          type: string
          description: How the networks worked together.
        solver:
          enum:
            - auto
            - clarabel
            - structured
          type: string
          description: The solver used; clarabel if it had to take over any solve.
        start:
          type: string
          description: Start of the first step.
          format: date-time
        stepMinutes:
          type: integer
          description: Length of a step in minutes.
          format: int32
        probabilities:
          type: array
          items:
            type: number
            format: double
          description: 'Of the scenarios, from 0 to 1.'
        costKw2:
          type: number
          description: 'The cost in kW² as tracking counts it, under any objective, without remote participants.'
          format: double
        objective:
          enum:
            - tracking
            - imbalance
            - cost
          type: string
          description: What was minimised. Default tracking.
        money:
          $ref: '#/components/schemas/Money'
        prices:
          $ref: '#/components/schemas/Prices'
        passes:
          type: integer
          description: Number of AC checks of the whole system.
          format: int32
        acGapKva:
          type: number
          description: Largest distance between modelled and AC connection power in kVA.
          format: double
        converged:
          type: boolean
          description: 'False if passes or iterations ran out, or ended early.'
        warnings:
          type: array
          items:
            type: string
          description: 'Why they ended early, if they did, and what the verdict does not cover.'
        scenarioWarnings:
          type: array
          items:
            type: string
          description: What was warned of when its scenarios were made from history. Absent if all were given.
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: What the AC power flow found.
        violations:
          type: array
          items:
            $ref: '#/components/schemas/Violation'
          description: 'The violations, worst first, up to 10,000.'
        violationCount:
          type: integer
          description: 'Number of violations, listed or not.'
          format: int32
        admm:
          $ref: '#/components/schemas/AdmmReport'
        solverSeconds:
          type: number
          description: 'Time in the solver in seconds, summed over parallel solves.'
          format: double
        networks:
          type: array
          items:
            $ref: '#/components/schemas/NetworkResult'
          description: The top network first.
      description: 'Plans and schedules, with every figure from an AC power flow.'
    DispatchRun:
      required:
        - createdAt
        - id
        - method
        - network
        - request
        - scenarioSet
        - state
      type: object
      properties:
        id:
          type: string
          description: The work's id.
        state:
          enum:
            - queued
            - running
            - succeeded
            - failed
            - cancelled
          type: string
          description: How far it is.
        network:
          type: string
          description: Id of the top network.
        progress:
          $ref: '#/components/schemas/JobProgress'
        error:
          $ref: '#/components/schemas/Problem'
        createdAt:
          type: string
          description: When it was accepted.
          format: date-time
        startedAt:
          type: string
          description: When it last started.
          format: date-time
        finishedAt:
          type: string
          description: When it ended.
          format: date-time
        scenarioSet:
          type: string
          description: Name of the scenario set.
        method:
          enum:
            - uncoordinated
            - centralized
            - admm
          type: string
          description: How the networks work together.
        day:
          type: string
          description: 'The day on which its plan starts, in the top network''s zone.'
          format: date
        request:
          $ref: '#/components/schemas/DispatchRequest'
        coordinatedBy:
          type: string
          description: 'Name of the coordinator key, if another operator''s server leads it.'
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: 'Once it has succeeded: what the AC power flow found.'
        converged:
          type: boolean
          description: 'Once it has succeeded: false if passes or iterations ran out.'
      description: A dispatch.
    DispatchRunPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/DispatchRun'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    Downstream:
      required:
        - bus
      type: object
      properties:
        bus:
          type: string
          description: Id of the feeding bus.
        network:
          type: string
          description: Id of a network on this server.
        participant:
          type: string
          description: Id of a participant on another owner's server.
      description: A network fed from a bus. Give either network or participant.
    FileReading:
      required:
        - format
      type: object
      properties:
        format:
          type: string
          description: 'text, workbook, json or entsoe.'
        packing:
          type: string
          description: 'zip or gzip, if it was packed. The other fields are then those of its first table.'
        encoding:
          type: string
          description: The text's encoding.
        separator:
          type: string
          description: The column separator.
        decimalMark:
          type: string
          description: The decimal mark.
        layout:
          type: string
          description: 'columnPerSeries, rowPerReading, rowPerDay or nem12.'
        time:
          type: string
          description: The columns that gave the time.
        timeZone:
          type: string
          description: Zone of stamps that have no offset.
        stamps:
          type: string
          description: start or end.
        dateOrder:
          type: string
          description: 'dmy, mdy or ymd.'
      description: The choices made in reading a file.
    GenerateRequest:
      required:
        - date
      type: object
      properties:
        method:
          enum:
            - bayesian
            - similarDays
          type: string
          description: Default bayesian.
        count:
          type: integer
          description: Number of scenarios. Default 7.
          format: int32
        stepMinutes:
          type: integer
          description: Length of a step in minutes. Default 15.
          format: int32
        seed:
          type: integer
          description: Seed of the random connection voltage. Default 0.
          format: int32
        holidays:
          type: array
          items:
            type: string
            format: date
          description: Days that count as Sundays.
        country:
          type: string
          description: 'ISO 3166 code of the country or region, such as AT or CH-ZH, whose public holidays count as Sundays.'
        weather:
          $ref: '#/components/schemas/WeatherSeries'
        connectionVoltage:
          $ref: '#/components/schemas/ConnectionVoltage'
        reduceTo:
          type: integer
          description: 'Keep only this many scenarios, with unequal probabilities.'
          format: int32
        prices:
          $ref: '#/components/schemas/PriceOptions'
        date:
          type: string
          description: A calendar day in the network's zone.
          format: date
        knownUntil:
          type: string
          description: 'Later measurements are not used. Default: the start of the day before date.'
          format: date-time
        referenceDates:
          type: array
          items:
            type: string
            format: date
          description: 'Use exactly these past days, such as those of another operator''s set.'
      description: The day to make scenarios for.
    Generator:
      required:
        - bus
        - id
        - ratedKw
      type: object
      properties:
        id:
          type: string
          description: Any text of up to 200 characters.
        name:
          type: string
          description: A name for people.
        inService:
          type: boolean
          description: False takes it out of the grid. Default true.
        bus:
          type: string
          description: Id of the bus.
        ratedKw:
          type: number
          description: 'Rating in kW, and its share of a common profile.'
          format: double
        ratedKvar:
          type: number
          description: 'Signed reactive power at the rating in kvar, in the direction of the active power. It follows the profile.'
          format: double
        profile:
          type: string
          description: 'Name of the series that it follows. Default: its id.'
        scaling:
          type: number
          description: Multiplies ratedKw where it sets the share of a common profile. Default 1.
          format: double
        fixed:
          type: boolean
          description: 'True if it always runs at its rating, and follows no series. Default false.'
        curtailable:
          type: boolean
          description: The dispatch may lower its output. Default false.
        curtailmentCost:
          type: number
          description: 'Under the objective tracking, in kW² per curtailed kW. Default 100.'
          format: double
        curtailmentPerMwh:
          type: number
          description: 'Price per curtailed MWh, beyond the energy lost. Default 0.'
          format: double
      description: A producer of constant power.
    GivenHelp:
      required:
        - lessKwh
        - moreKwh
      type: object
      properties:
        moreKwh:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'For each step of the day: the import above its own course in kWh, or null if nothing was asked.'
        lessKwh:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: The same below its own course.
      description: A participant's record of the help that it gave.
    GridEvent:
      required:
        - id
        - kind
        - message
        - network
        - time
      type: object
      properties:
        id:
          type: string
          description: Digits that rise with each event. It is also the webhook-id.
        time:
          type: string
          description: When the server noticed it.
          format: date-time
        network:
          type: string
          description: Id of the top network.
        kind:
          enum:
            - planReady
            - planFailed
            - planMissing
            - planRevised
            - limitsViolated
            - readingsStale
            - readingsDoubted
            - fallback
            - participantLost
          type: string
          description: What happened. A newer server may add kinds.
        message:
          type: string
          description: In plain words.
        state:
          enum:
            - started
            - ended
          type: string
          description: 'For a lasting condition: whether it has started or ended.'
        date:
          type: string
          description: The day that it concerns.
          format: date
        dispatch:
          type: string
          description: Id of the dispatch that it concerns.
        revision:
          type: integer
          description: Number of the revision that it concerns.
          format: int32
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: What the AC power flow found in that dispatch or revision.
        converged:
          type: boolean
          description: False if that dispatch or revision has not converged.
        code:
          type: string
          description: 'For a failure: the code of its problem.'
        warnings:
          type: array
          items:
            type: string
          description: 'For planReady: what its scenarios warned of, such as a history that has stopped. At most 20.'
      description: Something that happened in a top network's daily operation.
    GridEventPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/GridEvent'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    Health:
      required:
        - status
        - version
      type: object
      properties:
        status:
          type: string
          description: ok.
        version:
          type: string
          description: The server's version.
      description: The answer of a healthy server.
    HelpAccount:
      required:
        - items
        - totals
        - warnings
      type: object
      properties:
        totals:
          type: array
          items:
            $ref: '#/components/schemas/HelpTotal'
          description: 'One for each participant. On a participant''s server, one for its own network.'
        items:
          type: array
          items:
            $ref: '#/components/schemas/HelpStep'
          description: Each step in which help was asked.
        warnings:
          type: array
          items:
            type: string
          description: The participants whose given energy could not be brought up to date.
      description: 'The help under one dispatch, for settlement.'
    HelpRequest:
      required:
        - askedKw
        - connectionKvar
        - connectionKw
        - time
      type: object
      properties:
        time:
          type: string
          description: 'The time of the aggregator''s call, and of the offer.'
          format: date-time
        connectionKw:
          type: number
          description: 'The mean import to have until the step ends, in kW.'
          format: double
        connectionKvar:
          type: number
          description: 'The reactive import to have, in kvar.'
          format: double
        askedKw:
          type: number
          description: 'How much more that is than it would import unasked, in kW.'
          format: double
      description: 'What an aggregator asks of a participant, from a moment until the end of that step.'
    HelpStep:
      required:
        - askedKwh
        - askedLessKwh
        - askedMoreKwh
        - participant
        - start
        - step
      type: object
      properties:
        participant:
          type: string
          description: 'The participant''s id, or on its own server that of its network.'
        askedMoreKwh:
          type: number
          description: 'The further import that was asked: each such request''s askedKw times the hours that it held.'
          format: double
        askedLessKwh:
          type: number
          description: The cut in import that was asked.
          format: double
        givenMoreKwh:
          type: number
          description: What it imported above its own course while requests held. Null until the participant has told it.
          format: double
        givenLessKwh:
          type: number
          description: The same below its own course.
          format: double
        step:
          type: integer
          description: Index of the step.
          format: int32
        start:
          type: string
          description: Its start.
          format: date-time
        askedKwh:
          type: number
          description: The balance that was asked. More import is positive.
          format: double
        givenKwh:
          type: number
          description: The balance that was given.
          format: double
      description: One participant's help in one step.
    HelpTotal:
      required:
        - askedLessKwh
        - askedMoreKwh
        - participant
      type: object
      properties:
        participant:
          type: string
          description: 'The participant''s id, or on its own server that of its network.'
        askedMoreKwh:
          type: number
          description: 'The further import that was asked: each such request''s askedKw times the hours that it held.'
          format: double
        askedLessKwh:
          type: number
          description: The cut in import that was asked.
          format: double
        givenMoreKwh:
          type: number
          description: What it imported above its own course while requests held. Null until the participant has told it.
          format: double
        givenLessKwh:
          type: number
          description: The same below its own course.
          format: double
      description: 'One participant''s help, with each direction by itself and in kWh.'
    HistoryDecision:
      required:
        - action
        - from
        - id
        - series
        - to
      type: object
      properties:
        id:
          type: string
          description: Names it within its series.
        series:
          type: string
          description: The series' name.
        action:
          type: string
          description: 'exclude, accept or confirm.'
        kind:
          type: string
          description: Of a finding. The decision holds for every one of this kind that overlaps the period.
        from:
          type: string
          description: The start of the period.
          format: date-time
        to:
          type: string
          description: Its end.
          format: date-time
        largest:
          type: number
          description: 'Of that finding. A spike, sentinel or size of over 1.5 times this is a new finding.'
          format: double
        note:
          type: string
          description: Why.
      description: What an operator has decided about a period of a series.
    HistoryDecisionRequest:
      required:
        - action
        - series
      type: object
      properties:
        series:
          type: string
          description: The series' name.
        action:
          enum:
            - exclude
            - accept
            - confirm
          type: string
          description: exclude a period; accept a finding's values as they are; or confirm its treatment.
        firstDay:
          type: string
          description: 'To exclude whole days: the first, in the network''s zone.'
          format: date
        lastDay:
          type: string
          description: 'The last of those days. Default: the first.'
          format: date
        from:
          type: string
          description: 'To exclude any other period: its start.'
          format: date-time
        to:
          type: string
          description: 'Its end, which may lie in the future.'
          format: date-time
        finding:
          type: string
          description: 'To accept or confirm: the finding''s id.'
        note:
          type: string
          description: 'Why, for those who come after.'
      description: 'A period to exclude from a series, or a finding to accept or confirm.'
    HistoryFinding:
      required:
        - decided
        - from
        - id
        - kind
        - largest
        - message
        - series
        - to
        - treatment
      type: object
      properties:
        id:
          type: string
          description: Names it within its series.
        series:
          type: string
          description: The series' name.
        kind:
          type: string
          description: 'sentinel, spike, stuck, dropout, levelChange, reversedSign, size or emptyNights.'
        from:
          type: string
          description: Start of its first interval.
          format: date-time
        to:
          type: string
          description: End of its last interval.
          format: date-time
        largest:
          type: number
          description: 'The size of its value that is furthest from zero, in the stored unit.'
          format: double
        decided:
          type: boolean
          description: 'Whether an operator has accepted or confirmed it, so that it is no longer warned of.'
        treatment:
          type: string
          description: 'What scenarios do with the values: leftOut, corrected, warned or accepted.'
        message:
          type: string
          description: What was found.
      description: Something in a series that looks wrong.
    HistoryGap:
      required:
        - from
        - to
      type: object
      properties:
        from:
          type: string
          description: Its start.
          format: date-time
        to:
          type: string
          description: Its end.
          format: date-time
      description: A time without values.
    HistoryImport:
      required:
        - reading
        - series
        - warnings
      type: object
      properties:
        series:
          type: array
          items:
            $ref: '#/components/schemas/SeriesSummary'
          description: The series of this upload.
        reading:
          $ref: '#/components/schemas/FileReading'
        warnings:
          type: array
          items:
            type: string
          description: 'What was assumed or left out, and what the checks found in the uploaded period.'
        profilesWithoutSeries:
          type: array
          items:
            type: string
          description: The network's profiles that no series serves after this upload.
        previews:
          type: array
          items:
            $ref: '#/components/schemas/SeriesPreview'
          description: 'With preview: the first 24 series, each with its last 40,000 intervals at most.'
      description: What an upload held.
    HistoryUpload:
      required:
        - series
      type: object
      properties:
        series:
          type: array
          items:
            $ref: '#/components/schemas/SeriesValues'
          description: The series to store.
      description: Measurements as JSON.
    ImportedBus:
      required:
        - bus
        - network
      type: object
      properties:
        network:
          type: string
          description: The network's id.
        bus:
          type: string
          description: The bus's id.
      description: Where a bus of the file went.
    ImportedNetwork:
      required:
        - network
        - operatingPoint
      type: object
      properties:
        network:
          type: string
          description: The network's id.
        upstream:
          type: string
          description: Id of the network that feeds it.
        operatingPoint:
          $ref: '#/components/schemas/OperatingPoint'
        preview:
          $ref: '#/components/schemas/Network'
      description: One network of an import.
    InjectionSlopes:
      required:
        - bus
        - perKvar
        - perKw
      type: object
      properties:
        bus:
          type: string
          description: The bus's id.
        perKw:
          $ref: '#/components/schemas/Slopes'
        perKvar:
          $ref: '#/components/schemas/Slopes'
      description: The effect of power injected at a bus.
    JobProgress:
      required:
        - message
      type: object
      properties:
        message:
          type: string
          description: In plain words.
        fraction:
          type: number
          description: 'Share done, from 0 to 1, where it is known.'
          format: double
        pass:
          type: integer
          description: 'The present pass, from 1.'
          format: int32
        iteration:
          type: integer
          description: 'The present ADMM iteration, from 1.'
          format: int32
        acGapKva:
          type: number
          description: The latest AC gap in kVA.
          format: double
        primalResidualKw:
          type: number
          description: The latest primal residual in kW.
          format: double
        dualResidualKw:
          type: number
          description: The latest dual residual in kW.
          format: double
      description: A report from running work.
    KeyRequest:
      required:
        - name
        - role
      type: object
      properties:
        name:
          type: string
          description: Who or what holds it; recorded with each change.
        role:
          enum:
            - viewer
            - operator
            - admin
            - coordinator
            - scada
          type: string
          description: What it may do.
        networks:
          type: array
          items:
            type: string
          description: 'The only networks that it reaches. Default: all. A coordinator needs it.'
        expiresAt:
          type: string
          description: 'When it stops working. Default: never.'
          format: date-time
      description: A key to issue.
    Line:
      required:
        - from
        - id
        - lengthKm
        - reactanceOhmPerKm
        - resistanceOhmPerKm
        - to
      type: object
      properties:
        id:
          type: string
          description: Any text of up to 200 characters.
        name:
          type: string
          description: A name for people.
        inService:
          type: boolean
          description: False takes it out of the grid. Default true.
        from:
          type: string
          description: Id of the first bus.
        to:
          type: string
          description: Id of the second bus.
        lengthKm:
          type: number
          description: Length in km.
          format: double
        resistanceOhmPerKm:
          type: number
          description: Series resistance in ohm per km.
          format: double
        reactanceOhmPerKm:
          type: number
          description: Series reactance in ohm per km.
          format: double
        capacitanceNfPerKm:
          type: number
          description: Shunt capacitance in nF per km. Default 0.
          format: double
        conductanceUsPerKm:
          type: number
          description: Shunt conductance in microsiemens per km. Default 0.
          format: double
        ampacityA:
          type: number
          description: 'Current limit of one circuit in A. Default: none.'
          format: double
        parallel:
          type: integer
          description: Number of equal circuits. Default 1.
          format: int32
        deratingFactor:
          type: number
          description: Multiplies the limit. Default 1.
          format: double
        fromOpen:
          type: boolean
          description: The switch at the first bus is open.
        toOpen:
          type: boolean
          description: The switch at the second bus is open.
      description: A pi section.
    Load:
      required:
        - bus
        - id
        - ratedKw
      type: object
      properties:
        id:
          type: string
          description: Any text of up to 200 characters.
        name:
          type: string
          description: A name for people.
        inService:
          type: boolean
          description: False takes it out of the grid. Default true.
        bus:
          type: string
          description: Id of the bus.
        ratedKw:
          type: number
          description: 'Rating in kW, and its share of a common profile.'
          format: double
        ratedKvar:
          type: number
          description: 'Signed reactive power at the rating in kvar, in the direction of the active power. It follows the profile.'
          format: double
        profile:
          type: string
          description: 'Name of the series that it follows. Default: its id.'
        scaling:
          type: number
          description: Multiplies ratedKw where it sets the share of a common profile. Default 1.
          format: double
        fixed:
          type: boolean
          description: 'True if it always runs at its rating, and follows no series. Default false.'
        powerFactor:
          type: number
          description: 'Inductive power factor, if ratedKvar is not given. Default 1.'
          format: double
      description: A consumer of constant power.
    Measurements:
      type: object
      properties:
        activeKw:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Power in kW by profile; for a generator, before curtailment.'
        reactiveKvar:
          type: object
          additionalProperties:
            type: number
            format: double
          description: Reactive power in kvar by profile.
        connectionVoltagePu:
          type: number
          description: Upstream voltage of the top network in per unit.
          format: double
        connectionKw:
          type: number
          description: 'Measured import in kW. It needs batteries, and corrects the profiles that are not measured.'
          format: double
        connectionKvar:
          type: number
          description: Measured reactive import in kvar.
          format: double
        stepEnergyKwh:
          type: number
          description: 'Imported since the present step began, in kWh. It steers the step''s mean onto the plan.'
          format: double
        peakSoFarKw:
          type: number
          description: 'The top network''s peak that is paid for by now, in kW. Default: as if the plan were kept.'
          format: double
        batteries:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/BatteryPower'
          description: 'The batteries'' present output, by id.'
        curtailedKw:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Present curtailment in kW by generator, which connectionKw includes.'
        soc:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'State of charge from 0 to 1, for every available battery.'
        unavailable:
          type: array
          items:
            type: string
          description: Ids of batteries that cannot be used.
      description: What is measured in one network.
    Money:
      required:
        - currency
        - curtailment
        - energy
        - expectedCost
        - idleCost
        - imbalance
        - peak
        - wear
      type: object
      properties:
        energy:
          type: number
          description: 'For the energy imported, less that exported.'
          format: double
        imbalance:
          type: number
          description: The surcharges on the distance from the plan.
          format: double
        wear:
          type: number
          description: The wear of all batteries but those of remote participants.
          format: double
        curtailment:
          type: number
          description: 'The price of curtailment beyond the energy lost, likewise.'
          format: double
        peak:
          type: number
          description: The charge for raising the peak.
          format: double
        currency:
          type: string
          description: ISO 4217 code.
        expectedCost:
          type: number
          description: The sum of the parts.
          format: double
        idleCost:
          type: number
          description: 'The bill with idle batteries and no curtailment, under the best plan for that.'
          format: double
      description: 'The top network''s expected bill for the day, by the AC power flow.'
    Network:
      required:
        - buses
        - connection
      type: object
      properties:
        id:
          type: string
          description: 'Read-only: the id in the route.'
          readOnly: true
        version:
          type: string
          description: 'Read-only: the ETag, without its quotes.'
          readOnly: true
        name:
          type: string
          description: A name for people.
        frequencyHz:
          type: number
          description: Frequency in Hz. Default 50.
          format: double
        timeZone:
          type: string
          description: IANA zone of the network's calendar days. Default UTC.
        ianaTimeZone:
          type: string
          description: 'Read-only: the IANA name of timeZone, if that is given by another name.'
          readOnly: true
        connection:
          $ref: '#/components/schemas/Connection'
        buses:
          type: array
          items:
            $ref: '#/components/schemas/Bus'
          description: The buses.
        lines:
          type: array
          items:
            $ref: '#/components/schemas/Line'
          description: Cables and overhead lines.
        transformers:
          type: array
          items:
            $ref: '#/components/schemas/Transformer'
          description: Two-winding transformers.
        switches:
          type: array
          items:
            $ref: '#/components/schemas/BusSwitch'
          description: Couplers between buses.
        shunts:
          type: array
          items:
            $ref: '#/components/schemas/Shunt'
          description: Capacitors and reactors.
        loads:
          type: array
          items:
            $ref: '#/components/schemas/Load'
          description: The loads.
        generators:
          type: array
          items:
            $ref: '#/components/schemas/Generator'
          description: The generators.
        batteries:
          type: array
          items:
            $ref: '#/components/schemas/Battery'
          description: The batteries.
        downstream:
          type: array
          items:
            $ref: '#/components/schemas/Downstream'
          description: The networks fed by this one.
      description: A balanced three-phase grid with one connection to its upstream grid.
    NetworkFlow:
      required:
        - branches
        - buses
        - connectionKvar
        - connectionKw
        - lossKw
        - network
      type: object
      properties:
        network:
          type: string
          description: The network's id.
        connectionKw:
          type: number
          description: Import in kW.
          format: double
        connectionKvar:
          type: number
          description: Import in kvar.
          format: double
        lossKw:
          type: number
          description: Loss in lines and transformers in kW.
          format: double
        buses:
          type: array
          items:
            $ref: '#/components/schemas/BusVoltage'
          description: All buses.
        branches:
          type: array
          items:
            $ref: '#/components/schemas/BranchFlow'
          description: 'Lines, then transformers, then switches with a limit.'
        taps:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/TapState'
          description: 'The regulated taps, by transformer.'
      description: One network's AC state.
    NetworkImport:
      required:
        - buses
        - networks
        - warnings
      type: object
      properties:
        networks:
          type: array
          items:
            $ref: '#/components/schemas/ImportedNetwork'
          description: Upstream networks come before those they feed.
        buses:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/ImportedBus'
          description: 'By the file''s own bus index, or the id of a CGMES topological node.'
        warnings:
          type: array
          items:
            type: string
          description: What deserves a look.
      description: What a grid file became.
    NetworkResult:
      required:
        - maxAbsErrorKw
        - network
        - nsadPercent
        - planKvar
        - planKw
        - scenarios
        - verdict
      type: object
      properties:
        network:
          type: string
          description: Id of the network or participant.
        remote:
          type: boolean
          description: 'True for a participant, of which only the connection is known.'
        timeZone:
          type: string
          description: The network's zone.
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: Whether its own limits hold.
        planKw:
          type: array
          items:
            type: number
            format: double
          description: The plan per step in kW.
        planKvar:
          type: array
          items:
            type: number
            format: double
          description: The plan per step in kvar.
        maxAbsErrorKw:
          type: number
          description: Largest distance from the plan in kW.
          format: double
        nsadPercent:
          type: number
          description: Expected summed error in percent of the summed plan; null if the plan is zero.
          format: double
          nullable: true
        maxImportKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The limit on import per step in kW, null where there is none. Absent without any.'
        maxExportKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'The limit on export, likewise.'
        minVoltagePu:
          type: array
          items:
            type: number
            format: double
          description: 'Lowest voltage per step in per unit, over scenarios and all buses but the connection.'
        maxVoltagePu:
          type: array
          items:
            type: number
            format: double
          description: 'Highest voltage per step in per unit, likewise.'
        maxLoadingPercent:
          type: array
          items:
            type: number
            format: double
          description: Highest loading per step in percent.
        curtailedKwh:
          type: number
          description: Expected curtailed energy in kWh.
          format: double
        buses:
          type: array
          items:
            $ref: '#/components/schemas/BusRange'
          description: Each live bus's range over the day.
        branches:
          type: array
          items:
            $ref: '#/components/schemas/BranchPeak'
          description: Each limited branch's peak over the day.
        batteries:
          type: array
          items:
            $ref: '#/components/schemas/Battery'
          description: The batteries as they were planned.
        scenarios:
          type: array
          items:
            $ref: '#/components/schemas/ScenarioResult'
          description: The course of each scenario.
      description: One network's plan and how it is kept.
    NetworkSetpoints:
      required:
        - batteries
        - expectedConnectionKvar
        - expectedConnectionKw
        - network
        - planKw
      type: object
      properties:
        network:
          type: string
          description: The network's id.
        planKw:
          type: number
          description: 'The promised import in kW. Without a plan in force, the expected one.'
          format: double
        targetKw:
          type: number
          description: 'With stepEnergyKwh or a request for help: the import to aim at for the rest of the step, in kW.'
          format: double
        expectedConnectionKw:
          type: number
          description: Import with these setpoints in kW.
          format: double
        expectedConnectionKvar:
          type: number
          description: Reactive import with these setpoints in kvar.
          format: double
        batteries:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/BatteryPower'
          description: By battery id.
        curtailedKw:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Power to curtail in kW, by generator id.'
        taps:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/TapState'
          description: 'Where the regulators will have their taps with these setpoints, by transformer.'
      description: The setpoints of one network.
    NetworkStatus:
      required:
        - conditions
        - connection
        - date
        - network
        - readingsStale
        - time
        - timeZone
      type: object
      properties:
        network:
          type: string
          description: Id of the top network.
        time:
          type: string
          description: 'The server''s clock, with the offset of the network''s zone.'
          format: date-time
        date:
          type: string
          description: Today in that zone.
          format: date
        timeZone:
          type: string
          description: The IANA name of that zone.
        connection:
          $ref: '#/components/schemas/Connection'
        latestReading:
          $ref: '#/components/schemas/StoredReading'
        readingsStale:
          type: boolean
          description: 'True if there is no such reading, or it is as old as staleMinutes or its default.'
        conditions:
          type: array
          items:
            type: string
          description: 'The kinds of the lasting conditions that have started, and not ended.'
        today:
          $ref: '#/components/schemas/DayPlan'
        tomorrow:
          $ref: '#/components/schemas/DayPlan'
        routine:
          $ref: '#/components/schemas/Routine'
      description: How a top network stands at this moment.
    NetworkSummary:
      required:
        - batteryCount
        - busCount
        - downstream
        - id
      type: object
      properties:
        id:
          type: string
          description: The network's id.
        name:
          type: string
          description: A name for people.
        busCount:
          type: integer
          description: Number of buses.
          format: int32
        batteryCount:
          type: integer
          description: Number of batteries.
          format: int32
        downstream:
          type: array
          items:
            type: string
          description: Ids of the networks and participants that it feeds.
        hasRoutine:
          type: boolean
          description: 'Whether it has a routine, enabled or not.'
      description: A network in a list.
    NetworkSummaryPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/NetworkSummary'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    Offer:
      required:
        - curtailmentPrice
        - drawn
        - effort
        - lessKw
        - lessKwh
        - moreKw
        - moreKwh
        - movePrice
        - own
        - ownKw
        - planKw
        - targetKw
        - weight
      type: object
      properties:
        drawn:
          $ref: '#/components/schemas/ConnectionPower'
        drawnIsOld:
          type: boolean
          description: Whether that rests on a reading of over a minute before. Default false.
        own:
          $ref: '#/components/schemas/ConnectionPower'
        reach:
          type: array
          items:
            $ref: '#/components/schemas/ConnectionPower'
          description: 'For setpoints: what else it can draw for the rest of the step. So it can any mix of these and own.'
        targetKw:
          type: number
          description: 'The import that it aims at for the rest of the step, in kW.'
          format: double
        planKw:
          type: array
          items:
            type: number
            format: double
          description: 'Its plan in force in kW, by step alone.'
        ownKw:
          type: array
          items:
            type: number
            format: double
          description: 'The import that it expects unasked, in kW.'
        lessKw:
          type: array
          items:
            type: number
            format: double
          description: 'How much less it can import, in kW.'
        moreKw:
          type: array
          items:
            type: number
            format: double
          description: 'How much more it can import, in kW.'
        lessKwh:
          type: array
          items:
            type: number
            format: double
          description: 'How much less it can have imported by the step''s end, in kWh.'
        moreKwh:
          type: array
          items:
            type: number
            format: double
          description: 'How much more it can have imported by the step''s end without curtailing, in kWh.'
        curtailableKw:
          type: array
          items:
            type: number
            format: double
          description: 'How much more it can import by curtailing, in kW. Default 0.'
        plannedLessKwh:
          type: array
          items:
            type: number
            format: double
          description: 'For a revision: the lessKwh that its plan intends, by step alone.'
        maxRevisionKw:
          type: number
          description: 'For a revision: how far its plan may lie from the day-ahead one, in kW. Default: no cap.'
          format: double
        weight:
          type: number
          description: 'What a distance from its plan costs, as a share of what the top network''s does.'
          format: double
        effort:
          type: number
          description: 'What the square of a move costs, in kW² per kW².'
          format: double
        movePrice:
          type: number
          description: 'What a move costs in either direction, in kW² per kW.'
          format: double
        curtailmentPrice:
          type: number
          description: 'What curtailing costs, in kW² per kW.'
          format: double
        withinLimits:
          type: boolean
          description: 'For a revision: whether it expects its own limits to hold for the rest of the day.'
      description: "How a connection's import can be moved, and at what cost. Series run over the steps that are left, the present one\nfirst, and unless they say otherwise scenario by scenario: index = scenario * steps left + step."
    OfferReply:
      required:
        - given
        - state
      type: object
      properties:
        state:
          enum:
            - helping
            - declined
            - stale
            - failed
          type: string
          description: 'Whether it helps, or why not.'
        offer:
          $ref: '#/components/schemas/Offer'
        given:
          $ref: '#/components/schemas/GivenHelp'
      description: A participant's answer on the day.
    OfferRequest:
      required:
        - time
      type: object
      properties:
        time:
          type: string
          description: The time of the aggregator's own call. Only for a revision may it lie before the day.
          format: date-time
        forRevision:
          type: boolean
          description: 'Whether it is for a revision, and not for setpoints. Default false.'
        inForce:
          type: boolean
          description: Whether this is the dispatch that the aggregator has last put in force for the day. Default false.
      description: Asks a participant how it could move its import for the rest of the day.
    OperatingPoint:
      type: object
      properties:
        connectionVoltagePu:
          type: number
          description: 'Slack voltage in per unit. Default: connection.voltagePu. A downstream network takes its upstream bus''s.'
          format: double
        connectionAngleDegrees:
          type: number
          description: Slack angle in degrees. Default 0.
          format: double
        activeKw:
          type: object
          additionalProperties:
            type: number
            format: double
          description: Power in kW by element. Batteries left out are idle; other elements run at their rating.
        reactiveKvar:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Reactive power in kvar by element, in the direction of its active power.'
        tapPositions:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Tap positions by transformer. These taps stay there, even with a regulator.'
      description: The powers of one network at one moment.
    Participant:
      required:
        - network
        - url
      type: object
      properties:
        id:
          type: string
          description: 'Read-only: the id in the route.'
          readOnly: true
        version:
          type: string
          description: 'Read-only: the ETag, without its quotes.'
          readOnly: true
        name:
          type: string
          description: A name for people.
        url:
          type: string
          description: 'The server''s address: https, unless it is loopback.'
        key:
          type: string
          description: The coordinator key that it issued. Never shown again; may be left out while url stays the same.
        network:
          type: string
          description: The network's id there.
      description: A network on another operator's server.
    ParticipantHelp:
      required:
        - participant
        - state
      type: object
      properties:
        participant:
          type: string
          description: The participant's id.
        state:
          enum:
            - helping
            - declined
            - stale
            - failed
            - unsupported
            - unasked
          type: string
          description: 'Whether it helps, or why not.'
        request:
          $ref: '#/components/schemas/HelpRequest'
      description: One participant's part in an aggregator's setpoints.
    ParticipantPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Participant'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    Participation:
      required:
        - helps
      type: object
      properties:
        network:
          type: string
          description: 'Read-only: the network''s id.'
          readOnly: true
        version:
          type: string
          description: 'Read-only: the ETag, without its quotes.'
          readOnly: true
        helps:
          type: boolean
          description: 'Whether it helps on the day, and takes the aggregator''s revisions. It does until told otherwise.'
        maxKw:
          type: number
          description: 'How far help or a revision may move its import, in kW and in kvar. Default: no cap.'
          format: double
        maxKwh:
          type: number
          description: 'How much energy it may be asked for under one dispatch, up and down, in kWh. Default: no cap.'
          format: double
        followsRoutine:
          type: boolean
          description: 'Whether it makes scenarios when asked, and puts the aggregator''s daily plans in force. Default false.'
        scenarios:
          $ref: '#/components/schemas/ScenarioOptions'
      description: What the owner of a network lets an aggregator ask of it.
    Plan:
      required:
        - items
        - network
        - stepMinutes
      type: object
      properties:
        network:
          type: string
          description: The network's id.
        stepMinutes:
          type: integer
          description: Length of a step in minutes.
          format: int32
        revision:
          type: integer
          description: Number of the revision; absent for the day-ahead plan.
          format: int32
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: What the AC power flow found in the dispatch or revision. Use the plan only if withinLimits.
        converged:
          type: boolean
          description: False if the dispatch or the revision has not converged.
        items:
          type: array
          items:
            $ref: '#/components/schemas/PlanStep'
          description: A row per step.
      description: The power promised at one network's connection.
    PlanStep:
      required:
        - planKvar
        - planKw
        - start
        - step
      type: object
      properties:
        step:
          type: integer
          description: Index from 0.
          format: int32
        start:
          type: string
          description: 'Start of the step, with the offset of the network''s zone.'
          format: date-time
        planKw:
          type: number
          description: Import in kW.
          format: double
        planKvar:
          type: number
          description: Import in kvar.
          format: double
      description: One step of a plan.
    PowerFlowRequest:
      type: object
      properties:
        operatingPoints:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/OperatingPoint'
          description: By network id.
      description: The moment to compute.
    PowerFlowResult:
      required:
        - networks
        - warnings
      type: object
      properties:
        networks:
          type: array
          items:
            $ref: '#/components/schemas/NetworkFlow'
          description: The top network first.
        warnings:
          type: array
          items:
            type: string
          description: What was left out.
      description: The AC power flow of a network and all below it.
    PriceOptions:
      type: object
      properties:
        currency:
          type: string
          description: 'ISO 4217 code. Default: that of the series, or else EUR.'
        energySeries:
          type: string
          description: 'Name of the top network''s series of day-ahead prices, which must cover the target day.'
        energyPerMwh:
          type: number
          description: One price of energy for every step.
          format: double
        shortSeries:
          type: string
          description: 'Name of the series of imbalance prices for a lack of energy, as published.'
        shortPerMwh:
          type: number
          description: One surcharge on import above the plan.
          format: double
        longSeries:
          type: string
          description: 'Name of the series of imbalance prices for a surplus of energy, as published.'
        longPerMwh:
          type: number
          description: One surcharge on import below the plan.
          format: double
        peakPerKw:
          type: number
          description: Charge for each kW of the month's highest import. Default 0.
          format: double
        peakSoFarKw:
          type: number
          description: 'The month''s peak before the day, or before a backtest''s first day, in kW. Default 0.'
          format: double
      description: 'Where a day''s prices come from. Give each of energy, short and long as a series or as one number.'
    Prices:
      required:
        - energyPerMwh
        - longPerMwh
        - shortPerMwh
      type: object
      properties:
        currency:
          type: string
          description: ISO 4217 code. Wear and curtailment are priced in it too. Default EUR.
        energyPerMwh:
          type: array
          items:
            type: number
            format: double
          description: 'Price of energy per step, for import and export alike. It may be negative.'
        shortPerMwh:
          type: array
          items:
            type: number
            format: double
          description: 'Surcharge per step on import above the plan, beyond the price of energy. Never negative.'
        longPerMwh:
          type: array
          items:
            type: number
            format: double
          description: Surcharge per step on import below the plan. Never negative.
        peakPerKw:
          type: number
          description: Charge for each kW by which the highest import of a step exceeds peakSoFarKw. Default 0.
          format: double
        peakSoFarKw:
          type: number
          description: 'The peak that is already paid for, in kW. Default 0.'
          format: double
      description: What the top network pays at its connection.
    Problem:
      required:
        - code
        - detail
      type: object
      properties:
        type:
          type: string
          description: A URI for the kind of problem.
        title:
          type: string
          description: The kind of problem in words.
        status:
          type: integer
          description: The HTTP status.
          format: int32
        code:
          type: string
          description: A stable name for the kind of problem.
        detail:
          type: string
          description: The place and the cause.
        errors:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
          description: 'Every fault, by JSON path or parameter.'
        requestId:
          type: string
          description: Finds the request in the server's log.
      description: 'An error, as RFC 9457 problem details.'
    ProfileAssignment:
      required:
        - profile
      type: object
      properties:
        profile:
          type: string
          description: Name of the series.
        loads:
          type: array
          items:
            type: string
          description: 'Ids of loads, where * stands for any text. Default: all loads, unless generators are named.'
        generators:
          type: array
          items:
            type: string
          description: 'Ids of generators, where * stands for any text.'
      description: 'Points many elements at one profile, which they share in proportion to their ratings.'
    Regulator:
      required:
        - bus
        - maxPosition
        - minPosition
        - voltagePu
      type: object
      properties:
        bus:
          type: string
          description: Id of the bus whose voltage is held. Regulators of one bus move together.
        voltagePu:
          type: number
          description: The set voltage in per unit.
          format: double
        deadBandPu:
          type: number
          description: 'How far the voltage may rest on either side of voltagePu, in per unit. Default 0.'
          format: double
        minPosition:
          type: number
          description: The tap's lowest position.
          format: double
        maxPosition:
          type: number
          description: The tap's highest position.
          format: double
      description: 'Holds a bus''s voltage with a transformer''s tap, which counts as continuous within its range.'
    RevisedNetwork:
      required:
        - finalSoc
        - network
        - planKw
        - revisedKwh
      type: object
      properties:
        network:
          type: string
          description: The network's id.
        planKw:
          type: array
          items:
            type: number
            format: double
          description: The whole day's promised import per step in kW.
        revisedKwh:
          type: number
          description: 'The change against the plan before it, up or down, in kWh.'
          format: double
        finalSoc:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Each available battery''s expected state of charge at the end of the day, by id.'
      description: One network after a revision.
    Revision:
      required:
        - converged
        - firstStep
        - leadMinutes
        - networks
        - number
        - revisedKwh
        - steps
        - time
        - verdict
        - violations
        - warnings
      type: object
      properties:
        number:
          type: integer
          description: 'From 1. If nothing has changed, that of the last revision, or 0.'
          format: int32
        time:
          type: string
          description: The time of its request.
          format: date-time
        latestTime:
          type: string
          description: 'If its request came late: how far the day was known to have come.'
          format: date-time
        leadMinutes:
          type: integer
          description: 'The notice that it was asked to give, in minutes.'
          format: int32
        windowMinutes:
          type: integer
          description: 'The window that it was asked for, in minutes, if the request named one.'
          format: int32
        firstStep:
          type: integer
          description: Index of the first step that it could change.
          format: int32
        steps:
          type: integer
          description: How many steps it could change.
          format: int32
        revisedKwh:
          type: number
          description: 'The top network''s change against the plan before it, up or down, in kWh.'
          format: double
        networks:
          type: array
          items:
            $ref: '#/components/schemas/RevisedNetwork'
          description: 'Those on this server, the top one first, and then the participants that revisions have reached.'
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: 'What the AC power flow found for the rest of the day, in every scenario.'
        converged:
          type: boolean
          description: False if the passes of solve and AC check ran out.
        violations:
          type: array
          items:
            $ref: '#/components/schemas/Violation'
          description: The worst hundred of the limits exceeded.
        warnings:
          type: array
          items:
            type: string
          description: What was assumed.
        doubted:
          type: array
          items:
            type: string
          description: 'The readings that were doubted, by their path in the request. Each has a warning.'
      description: A change of a dispatch's plans.
    RevisionOptions:
      type: object
      properties:
        leadMinutes:
          type: integer
          description: 'The notice that a change needs, in minutes. Default 60.'
          format: int32
        windowMinutes:
          type: integer
          description: How many minutes of the plan may change after that. Default 60.
          format: int32
        weight:
          type: number
          description: 'What a kW of change costs, as a share of what a kW of error costs. Default 0.1.'
          format: double
      description: How a plan may be changed on the day.
    RevisionPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Revision'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    RevisionRequest:
      required:
        - networks
        - time
      type: object
      properties:
        leadMinutes:
          type: integer
          description: 'The notice that a change needs, in minutes. Default 60.'
          format: int32
        windowMinutes:
          type: integer
          description: How many minutes of the plan may change after that. Default 60.
          format: int32
        weight:
          type: number
          description: 'What a kW of change costs, as a share of what a kW of error costs. Default 0.1.'
          format: double
        time:
          type: string
          description: 'A moment of the planned day, or before it.'
          format: date-time
        networks:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/Measurements'
          description: By id of network or participant.
        earlier:
          type: array
          items:
            $ref: '#/components/schemas/SetpointRequest'
          description: 'Earlier readings, as for setpoints. The activeKw of the last four hours correct the forecast.'
      description: 'The present state of the grid, from which to revise the plan.'
    RoundReply:
      type: object
      properties:
        connection:
          $ref: '#/components/schemas/ConnectionSeries'
        withinLimits:
          type: boolean
          description: 'After finish: whether its limits hold.'
        withinGridLimits:
          type: boolean
          description: 'After finish, and after a flow that follows linearize: whether its limits hold, leaving states of charge aside.'
        solveAgain:
          type: boolean
          description: 'After flow or powerFactor: whether its schedules must still change. After solve: true if it found no optimum, and stays where it was.'
        limitPrice:
          type: number
          description: 'After a linearize that gave limitPrice: the higher of that and its own.'
          format: double
        givesWay:
          type: boolean
          description: 'After a solve that gave limitPrice: whether any of its limits gives way, by its model.'
      description: A participant's answer.
    RoundRequest:
      required:
        - kind
      type: object
      properties:
        kind:
          enum:
            - flow
            - linearize
            - solve
            - powerFactor
            - finish
          type: string
          description: What to do.
        voltagePu:
          type: array
          items:
            type: number
            format: double
          description: 'For flow: the connection voltage in per unit, by scenario and step.'
        voltageBelowPu:
          type: array
          items:
            type: number
            format: double
          description: 'For flow: how far below voltagePu a regulator''s dead band lets the voltage rest. Default 0.'
        voltageAbovePu:
          type: array
          items:
            type: number
            format: double
          description: 'For flow: how far above voltagePu it may rest. Give both or neither.'
        target:
          $ref: '#/components/schemas/ConnectionSeries'
        rho:
          type: number
          description: 'For solve: the penalty.'
          format: double
        rhoMean:
          type: number
          description: 'For solve: a smaller penalty on the mean over scenarios. Default: rho.'
          format: double
        stiffness:
          type: array
          items:
            type: integer
            format: int32
          description: 'For solve: rho is multiplied by 2 to this power, for each value of activeKw, then reactiveKvar, then voltagePu. Default 0.'
        anchors:
          type: array
          items:
            type: integer
            format: int32
          description: 'For solve, since version 2: each value''s own distance from the target costs a further rho times (2 to this power, less 1). In the order of stiffness. Default 0.'
        limitPrice:
          type: number
          description: 'For linearize and solve, since version 2: what a kW over a current limit costs, in kW². A participant whose own price is higher keeps that.'
          format: double
        lossPrices:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'For solve, since version 2, by scenario and step: where a limit at a connection upstream binds, what a kW of losses costs, in kW². There, activeKw leaves out any change of the losses. Null elsewhere.'
        voltageScaleKw:
          type: number
          description: 'For solve, since version 2: how many kW 1 pu of voltage counts as in the penalty. Default 10,000.'
          format: double
        trial:
          type: boolean
          description: 'For solve, since version 2: true to answer, but keep the present schedules.'
        outcome:
          $ref: '#/components/schemas/CoordinationOutcome'
      description: One request of an aggregator.
    Routine:
      required:
        - planAt
      type: object
      properties:
        objective:
          enum:
            - tracking
            - imbalance
            - cost
          type: string
          description: What to minimise. Default tracking; cost needs prices in the top network's set.
        solver:
          enum:
            - auto
            - clarabel
            - structured
          type: string
          description: Default auto.
        downstreamWeight:
          type: number
          description: Weight of a downstream network's plan. Default 0.02.
          format: double
        batteryEffort:
          type: number
          description: 'Cost of using a battery, in kW² per kVA². Default 0.001.'
          format: double
        powerFactor:
          enum:
            - exact
            - relaxed
          type: string
          description: Default exact.
        relaxationWeight:
          type: number
          description: Weight of the relaxed power factor form. Default 0.001.
          format: double
        network:
          type: string
          description: 'Read-only: the network''s id.'
          readOnly: true
        version:
          type: string
          description: 'Read-only: the ETag, without its quotes.'
          readOnly: true
        planAt:
          type: string
          description: 'The local time at which the next day is planned, as HH:mm.'
        scenarios:
          $ref: '#/components/schemas/ScenarioOptions'
        method:
          enum:
            - uncoordinated
            - centralized
            - admm
          type: string
          description: How the networks work together. Default centralized; the objective's default is imbalance.
        revisions:
          $ref: '#/components/schemas/RevisionOptions'
        schedule:
          $ref: '#/components/schemas/ScheduleOptions'
        enabled:
          type: boolean
          description: False stops planning and revising by the clock. Default true.
        staleMinutes:
          type: integer
          description: 'The age of the last reading at which readingsStale starts. Default: a step and a minute.'
          format: int32
        maxPasses:
          type: integer
          description: Most passes of solve and AC check. Default 24.
          format: int32
        strictLimits:
          type: boolean
          description: Have no plan rather than one that violates a limit. Default false.
        timeLimitSeconds:
          type: number
          description: 'A dispatch fails after this many seconds. Default: the server''s limit.'
          format: double
        admm:
          $ref: '#/components/schemas/AdmmOptions'
        nextRunAt:
          type: string
          description: 'Read-only: the next planAt, while it is enabled.'
          format: date-time
          readOnly: true
        warnings:
          type: array
          items:
            type: string
          description: 'Read-only: what looks like a slip.'
          readOnly: true
      description: How the server plans and revises a top network's days by itself.
    RoutineRunRequest:
      required:
        - date
      type: object
      properties:
        date:
          type: string
          description: 'A calendar day in the network''s zone, past or future.'
          format: date
      description: A day to run the routine for.
    Scenario:
      required:
        - activeKw
      type: object
      properties:
        probability:
          type: number
          description: 'From 0 to 1, for all scenarios or none. Default: equal.'
          format: double
        referenceDate:
          type: string
          description: The past day that it was made from.
          format: date
        connectionVoltagePu:
          type: array
          items:
            type: number
            format: double
          description: 'Upstream voltage per step in per unit. Default: the network''s connection.voltagePu.'
        activeKw:
          type: object
          additionalProperties:
            type: array
            items:
              type: number
              format: double
          description: 'Mean power per step in kW, by profile.'
        reactiveKvar:
          type: object
          additionalProperties:
            type: array
            items:
              type: number
              format: double
          description: 'Mean reactive power per step in kvar, by profile.'
      description: One possible course of the day.
    ScenarioOptions:
      type: object
      properties:
        method:
          enum:
            - bayesian
            - similarDays
          type: string
          description: Default bayesian.
        count:
          type: integer
          description: Number of scenarios. Default 7.
          format: int32
        stepMinutes:
          type: integer
          description: Length of a step in minutes. Default 15.
          format: int32
        seed:
          type: integer
          description: Seed of the random connection voltage. Default 0.
          format: int32
        holidays:
          type: array
          items:
            type: string
            format: date
          description: Days that count as Sundays.
        country:
          type: string
          description: 'ISO 3166 code of the country or region, such as AT or CH-ZH, whose public holidays count as Sundays.'
        weather:
          $ref: '#/components/schemas/WeatherSeries'
        connectionVoltage:
          $ref: '#/components/schemas/ConnectionVoltage'
        reduceTo:
          type: integer
          description: 'Keep only this many scenarios, with unequal probabilities.'
          format: int32
        prices:
          $ref: '#/components/schemas/PriceOptions'
      description: How to make scenarios from history.
    ScenarioResult:
      required:
        - batteries
        - connectionKvar
        - connectionKw
      type: object
      properties:
        connectionKw:
          type: array
          items:
            type: number
            format: double
          description: Import per step in kW.
        connectionKvar:
          type: array
          items:
            type: number
            format: double
          description: Import per step in kvar.
        batteries:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/BatterySchedule'
          description: By battery id.
        curtailedKw:
          type: object
          additionalProperties:
            type: array
            items:
              type: number
              format: double
          description: 'Curtailed power per step in kW, by generator id.'
        taps:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/TapCourse'
          description: 'The regulated taps, by transformer.'
      description: The course of one scenario in one network.
    ScenarioSet:
      required:
        - scenarios
        - start
        - stepMinutes
      type: object
      properties:
        network:
          type: string
          description: 'Read-only: the network''s id.'
          readOnly: true
        name:
          type: string
          description: 'Read-only: the name in the route.'
          readOnly: true
        version:
          type: string
          description: 'Read-only: the ETag, without its quotes.'
          readOnly: true
        start:
          type: string
          description: Start of the first step.
          format: date-time
        stepMinutes:
          type: integer
          description: Length of a step in minutes.
          format: int32
        scenarios:
          type: array
          items:
            $ref: '#/components/schemas/Scenario'
          description: The scenarios; all their series have one length.
        maxImportKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'Highest import per step in kW, or null for none. The connection''s own limit holds too.'
        maxExportKw:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'Highest export per step in kW, likewise.'
        prices:
          $ref: '#/components/schemas/Prices'
        warnings:
          type: array
          items:
            type: string
          description: 'Read-only: remarks from generating the set.'
          readOnly: true
      description: Possible courses of one network's day.
    ScenarioSetSummary:
      required:
        - count
        - name
        - network
        - start
        - stepMinutes
        - steps
      type: object
      properties:
        network:
          type: string
          description: The network's id.
        name:
          type: string
          description: The set's name.
        start:
          type: string
          description: Start of the first step.
          format: date-time
        stepMinutes:
          type: integer
          description: Length of a step in minutes.
          format: int32
        steps:
          type: integer
          description: Number of steps.
          format: int32
        count:
          type: integer
          description: Number of scenarios.
          format: int32
      description: A scenario set in a list.
    ScenarioSetSummaryPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/ScenarioSetSummary'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    ScheduleOptions:
      required:
        - area
        - receiver
        - sender
      type: object
      properties:
        sender:
          type: string
          description: The party that promises the plan.
        receiver:
          type: string
          description: The upstream operator.
        area:
          type: string
          description: The area that the connection belongs to.
        senderRole:
          type: string
          description: 'Default A08, a balance responsible party.'
        receiverRole:
          type: string
          description: 'Default A04, a system operator.'
        consumptionParty:
          type: string
          description: 'Who receives the series of imports. Default 11XFC-CONS-----0, as in Germany.'
        productionParty:
          type: string
          description: 'Who delivers the series of exports. Default 11XFC-PROD-----E, as in Germany.'
        meteringPoint:
          type: string
          description: 'The EIC code of the connection, if the receiver wants schedules by metering point.'
        processType:
          type: string
          description: 'Default A01 (day ahead), and A18 (intraday total) once the plan is revised.'
        resolutionMinutes:
          type: integer
          description: 'Minutes per position: 5, 15, 30 or 60. Default: the plan''s step.'
          format: int32
        cimVersion:
          enum:
            - '5.0'
            - '5.1'
            - '5.2'
          type: string
          description: The version of the schema in the format cim. Default 5.2.
      description: The parties and codes of a schedule. Parties and areas are EIC codes.
    SensitivityRequest:
      required:
        - buses
      type: object
      properties:
        operatingPoints:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/OperatingPoint'
          description: By network id.
        buses:
          type: array
          items:
            type: string
          description: Ids of the buses of this network where power is injected.
      description: The moment and the buses to differentiate at.
    SensitivityResult:
      required:
        - injections
        - network
      type: object
      properties:
        network:
          type: string
          description: The network's id.
        injections:
          type: array
          items:
            $ref: '#/components/schemas/InjectionSlopes'
          description: One for each bus asked for.
      description: 'Slopes of one network, with its downstream flows held.'
    SeriesPreview:
      required:
        - findings
        - series
      type: object
      properties:
        series:
          $ref: '#/components/schemas/SeriesValues'
        findings:
          type: array
          items:
            $ref: '#/components/schemas/HistoryFinding'
          description: 'What the checks find in them, the oldest first; the latest 500 at most.'
      description: 'A series of an upload, as it was read.'
    SeriesQuality:
      required:
        - coveragePercent
        - daysLeftOut
        - daysWithGaps
        - decisions
        - findingCount
        - findings
        - firstDay
        - gaps
        - lastDay
        - name
        - usableDays
      type: object
      properties:
        name:
          type: string
          description: The series' name.
        profile:
          type: string
          description: 'The profile that it serves, if any. Its ratings are part of the checks.'
        firstDay:
          type: string
          description: 'The first day with a value, in the network''s zone.'
          format: date
        lastDay:
          type: string
          description: The last day with a value.
          format: date
        coveragePercent:
          type: number
          description: The share of the intervals from its first value to its last that have one.
          format: double
        usableDays:
          type: integer
          description: How many days scenarios can be learnt from.
          format: int32
        daysWithGaps:
          type: integer
          description: 'How many days are lost to gaps of over an hour, or begin or end the series in their middle.'
          format: int32
        daysLeftOut:
          type: integer
          description: How many other days are lost to findings and exclusions.
          format: int32
        gaps:
          type: array
          items:
            $ref: '#/components/schemas/HistoryGap'
          description: 'The gaps of over an hour, the oldest first; the latest 500 at most.'
        findings:
          type: array
          items:
            $ref: '#/components/schemas/HistoryFinding'
          description: 'What looks wrong, the oldest first; the latest 500 at most.'
        findingCount:
          type: integer
          description: How many findings there are in all.
          format: int32
        decisions:
          type: array
          items:
            $ref: '#/components/schemas/HistoryDecision'
          description: What operators have decided.
      description: 'How complete a series is, and what the checks find in it.'
    SeriesQualityPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/SeriesQuality'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    SeriesSummary:
      required:
        - firstStart
        - gaps
        - lastStart
        - mean
        - name
        - stepMinutes
        - unit
        - values
      type: object
      properties:
        name:
          type: string
          description: The series' name.
        unit:
          type: string
          description: 'The stored unit: kW for power and energy, such as EUR/MWh for prices, or "unknown".'
        stepMinutes:
          type: integer
          description: Length of an interval in minutes.
          format: int32
        firstStart:
          type: string
          description: Start of the first interval with a value.
          format: date-time
        lastStart:
          type: string
          description: Start of the last interval with a value.
          format: date-time
        values:
          type: integer
          description: Number of values.
          format: int32
        gaps:
          type: integer
          description: Number of intervals between them without one.
          format: int32
        mean:
          type: number
          description: 'Mean of the values, in the stored unit.'
          format: double
        profile:
          type: string
          description: 'The profile that it serves, if any.'
      description: The extent of a series.
    SeriesSummaryPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/SeriesSummary'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    SeriesValues:
      required:
        - name
        - start
        - stepMinutes
        - unit
        - values
      type: object
      properties:
        name:
          type: string
          description: The series' name.
        unit:
          type: string
          description: 'Such as kW, MWh, W/m2 or EUR/MWh; "unknown" if it was never given.'
        start:
          type: string
          description: Start of the first interval.
          format: date-time
        stepMinutes:
          type: integer
          description: Length of an interval in minutes.
          format: int32
        values:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: 'One value per interval, null for a gap.'
      description: Equally spaced measurements.
    SetpointRequest:
      required:
        - networks
        - time
      type: object
      properties:
        time:
          type: string
          description: A moment of the planned day.
          format: date-time
        networks:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/Measurements'
          description: By id of network or participant.
      description: The present state of the grid.
    Setpoints:
      required:
        - fallback
        - networks
        - step
        - validUntil
        - verdict
        - violations
        - warnings
      type: object
      properties:
        step:
          type: integer
          description: Index of the present step.
          format: int32
        validUntil:
          type: string
          description: End of the present step.
          format: date-time
        dispatch:
          type: string
          description: 'In the answer to a reading: id of the dispatch in force, if there is one.'
        revision:
          type: integer
          description: 'Number of the revision that they follow, if there is one.'
          format: int32
        networks:
          type: array
          items:
            $ref: '#/components/schemas/NetworkSetpoints'
          description: The top network first.
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: What the AC power flow of these setpoints found.
        violations:
          type: array
          items:
            $ref: '#/components/schemas/Violation'
          description: The limits exceeded.
        fallback:
          type: boolean
          description: 'True if there is no plan or the solver gave no answer, and these are safe setpoints instead.'
        late:
          type: boolean
          description: 'In the answer to a reading: true if a later one came before it. Do not follow these then.'
        warnings:
          type: array
          items:
            type: string
          description: What was assumed.
        doubted:
          type: array
          items:
            type: string
          description: 'The readings that were doubted, by their path in the request. Each has a warning.'
        participants:
          type: array
          items:
            $ref: '#/components/schemas/ParticipantHelp'
          description: 'On an aggregator: what was asked of each participant on another server.'
        help:
          $ref: '#/components/schemas/HelpRequest'
      description: What to do until the end of the present step.
    Shunt:
      required:
        - bus
        - id
        - reactiveKvar
      type: object
      properties:
        id:
          type: string
          description: Any text of up to 200 characters.
        name:
          type: string
          description: A name for people.
        inService:
          type: boolean
          description: False takes it out of the grid. Default true.
        bus:
          type: string
          description: Id of the bus.
        activeKw:
          type: number
          description: Loss in kW. Default 0.
          format: double
        reactiveKvar:
          type: number
          description: 'In kvar: positive for a reactor, negative for a capacitor.'
          format: double
        ratedKv:
          type: number
          description: 'Rated voltage in kV. Default: that of the bus.'
          format: double
      description: 'A fixed admittance, given by what it draws at its rated voltage.'
    SkippedDay:
      required:
        - date
        - reason
      type: object
      properties:
        date:
          type: string
          description: The day.
          format: date
        reason:
          type: string
          description: What was missing.
      description: A day left out.
    Slopes:
      required:
        - connectionKvar
        - connectionKw
        - currentA
        - voltagePu
      type: object
      properties:
        connectionKw:
          type: number
          description: 'Of the import, in kW.'
          format: double
        connectionKvar:
          type: number
          description: 'Of the reactive import, in kvar.'
          format: double
        voltagePu:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Of each live bus''s voltage, in per unit.'
        currentA:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Of each branch''s current, in A.'
        tapPosition:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Of each regulated tap''s position, by transformer.'
      description: Changes per unit of injection.
    StoredReading:
      required:
        - fallback
        - late
        - networks
        - receivedAt
        - setpoints
        - time
        - verdict
      type: object
      properties:
        time:
          type: string
          description: The time that it names.
          format: date-time
        receivedAt:
          type: string
          description: When the server stored it.
          format: date-time
        networks:
          type: object
          additionalProperties:
            $ref: '#/components/schemas/Measurements'
          description: By id of network or participant.
        doubted:
          type: array
          items:
            type: string
          description: The paths of the values that were doubted. Nothing is learned from those.
        estimatedKw:
          type: object
          additionalProperties:
            type: object
            additionalProperties:
              type: number
              format: double
          description: 'The profiles that were worked out from connectionKw, in kW by network and profile.'
        late:
          type: boolean
          description: 'True if a later reading had come before it, so that its setpoints do not count as ordered.'
        dispatch:
          type: string
          description: Id of the dispatch that was in force.
        setpoints:
          type: array
          items:
            $ref: '#/components/schemas/NetworkSetpoints'
          description: What was answered.
        fallback:
          type: boolean
          description: True if that was a fallback.
        verdict:
          enum:
            - withinLimits
            - limitsViolated
          type: string
          description: What the AC power flow of those setpoints found.
        violations:
          type: array
          items:
            $ref: '#/components/schemas/Violation'
          description: The worst ten of the limits that those setpoints exceed.
      description: 'A reading as it was posted, and what became of it.'
    StoredReadingPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/StoredReading'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
    Surcharges:
      required:
        - ceilingPerMwh
        - longPerMwh
        - scalePerMwh
        - shortPerMwh
      type: object
      properties:
        shortPerMwh:
          type: array
          items:
            type: number
            format: double
          description: 'Per step, on import above the plan.'
        longPerMwh:
          type: array
          items:
            type: number
            format: double
          description: 'Per step, on import below the plan.'
        scalePerMwh:
          type: number
          description: 'A round price of the day''s size. It counts as 100 kW² per kW, and so sets the unit of rho.'
          format: double
        ceilingPerMwh:
          type: number
          description: 'A round bound on what a MWh can be worth, peak charge included. Limits rank above it.'
          format: double
      description: All that a participant is told of prices. The price of energy is not among it.
    Tap:
      required:
        - position
        - side
        - stepPercent
      type: object
      properties:
        side:
          enum:
            - high
            - low
          type: string
          description: The tapped side.
        position:
          type: number
          description: The present position.
          format: double
        neutral:
          type: number
          description: The position without effect. Default 0.
          format: double
        stepPercent:
          type: number
          description: Voltage change per position in percent.
          format: double
      description: Multiplies one side's rated voltage by 1 + (position - neutral) stepPercent / 100.
    TapCourse:
      required:
        - atEnd
        - position
      type: object
      properties:
        position:
          type: array
          items:
            type: number
            format: double
          description: 'The position per step, which need not be whole.'
        atEnd:
          type: array
          items:
            type: boolean
          description: 'Per step, whether the tap is at an end of its range.'
      description: Where a regulator has its tap in one scenario.
    TapState:
      required:
        - atEnd
        - position
      type: object
      properties:
        position:
          type: number
          description: 'The position, which need not be whole.'
          format: double
        atEnd:
          type: boolean
          description: 'True if the tap is at an end of its range, and can go no further towards the set voltage.'
      description: Where a regulator has its tap.
    TrackingFigures:
      required:
        - batteryThroughputKwh
        - curtailedKwh
        - imbalanceKwh
        - maxAbsErrorKw
        - meanAbsErrorKw
        - nsadPercent
        - violations
        - withinTolerancePercent
      type: object
      properties:
        maxAbsErrorKw:
          type: number
          description: Largest error in kW.
          format: double
        meanAbsErrorKw:
          type: number
          description: Mean error in kW.
          format: double
        nsadPercent:
          type: number
          description: Summed error in percent of the summed plan; null if the plan is zero.
          format: double
          nullable: true
        plannedKwh:
          type: number
          description: 'Sum of the magnitude of the plan that it is held against, in kWh.'
          format: double
        imbalanceKwh:
          type: number
          description: Summed error in kWh.
          format: double
        revisedKwh:
          type: number
          description: 'Summed change of the plan by revisions, up or down, in kWh.'
          format: double
        withinTolerancePercent:
          type: number
          description: 'Share of steps within the tolerance, in percent.'
          format: double
        violations:
          type: number
          description: 'Number of violations; for the prediction, their expected number.'
          format: double
        batteryThroughputKwh:
          type: number
          description: Energy charged plus discharged in kWh.
          format: double
        curtailedKwh:
          type: number
          description: Curtailed energy in kWh.
          format: double
        cost:
          type: number
          description: 'For the top network, with prices: the bill.'
          format: double
        costParts:
          $ref: '#/components/schemas/Bill'
      description: How well a plan was kept.
    Transformer:
      required:
        - highBus
        - highKv
        - id
        - lowBus
        - lowKv
        - ratedKva
        - resistivePercent
        - shortCircuitPercent
      type: object
      properties:
        id:
          type: string
          description: Any text of up to 200 characters.
        name:
          type: string
          description: A name for people.
        inService:
          type: boolean
          description: False takes it out of the grid. Default true.
        highBus:
          type: string
          description: Id of the bus on the high side.
        lowBus:
          type: string
          description: Id of the bus on the low side.
        ratedKva:
          type: number
          description: Rating of one unit in kVA.
          format: double
        highKv:
          type: number
          description: Rated voltage of the high side in kV.
          format: double
        lowKv:
          type: number
          description: Rated voltage of the low side in kV.
          format: double
        shortCircuitPercent:
          type: number
          description: Short-circuit voltage in percent.
          format: double
        resistivePercent:
          type: number
          description: Resistive part of the short-circuit voltage in percent.
          format: double
        reactivePercent:
          type: number
          description: 'Signed reactive part in percent, for equivalents. It replaces the derived one, and lets resistivePercent be negative.'
          format: double
        ironLossKw:
          type: number
          description: No-load loss in kW. Default 0.
          format: double
        noLoadCurrentPercent:
          type: number
          description: No-load current in percent. Default 0.
          format: double
        shiftDegrees:
          type: number
          description: 'Angle by which the low side lags, in degrees. Default 0.'
          format: double
        tap:
          $ref: '#/components/schemas/Tap'
        regulator:
          $ref: '#/components/schemas/Regulator'
        parallel:
          type: integer
          description: Number of equal units. Default 1.
          format: int32
        deratingFactor:
          type: number
          description: Multiplies the limit. Default 1.
          format: double
        unlimited:
          type: boolean
          description: 'True if ratedKva is only the base of the impedance, and no limit.'
        highOpen:
          type: boolean
          description: The switch on the high side is open.
        lowOpen:
          type: boolean
          description: The switch on the low side is open.
      description: 'A two-winding transformer, as a T model.'
    Violation:
      required:
        - element
        - kind
        - limit
        - network
        - scenario
        - step
        - value
      type: object
      properties:
        network:
          type: string
          description: The network's id.
        element:
          type: string
          description: 'Id of the bus, branch or battery.'
        kind:
          enum:
            - voltagePu
            - loadingPercent
            - powerFactor
            - soc
            - connectionKw
          type: string
          description: 'The quantity, with its unit.'
        scenario:
          type: integer
          description: Index from 0.
          format: int32
        step:
          type: integer
          description: Index from 0.
          format: int32
        value:
          type: number
          description: 'The value, in the unit of kind.'
          format: double
        limit:
          type: number
          description: 'The limit, in the unit of kind.'
          format: double
      description: A value past its limit.
    WeatherSeries:
      type: object
      properties:
        ghi:
          type: string
          description: Global horizontal irradiance in W/m².
        temperature:
          type: string
          description: Air temperature.
        wind:
          type: string
          description: Wind speed.
      description: 'Names of weather series, in this network or one above it.'
    Webhook:
      required:
        - url
      type: object
      properties:
        id:
          type: string
          description: 'Read-only: the id in the route.'
          readOnly: true
        version:
          type: string
          description: 'Read-only: the ETag, without its quotes.'
          readOnly: true
        url:
          type: string
          description: 'The receiver''s address: https, unless it is loopback.'
        secret:
          type: string
          description: whsec_ and 16 to 64 bytes in base64. Never shown; may be left out while url stays the same.
        kinds:
          type: array
          items:
            enum:
              - planReady
              - planFailed
              - planMissing
              - planRevised
              - limitsViolated
              - readingsStale
              - readingsDoubted
              - fallback
              - participantLost
            type: string
          description: 'Send only these kinds. Default: all.'
        networks:
          type: array
          items:
            type: string
          description: 'Send only the events of these top networks. Default: all.'
        pending:
          type: integer
          description: 'Read-only: how many events wait to be sent.'
          format: int32
          readOnly: true
        lastError:
          type: string
          description: 'Read-only: why the last attempt failed, if it did.'
          readOnly: true
        warnings:
          type: array
          items:
            type: string
          description: 'Read-only: what looked like a slip when it was set.'
          readOnly: true
      description: An address that events are sent to.
    WebhookPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
          description: The items.
        nextCursor:
          type: string
          description: Pass as cursor for the next part; absent at the end.
      description: Part of a list.
  responses:
    Problem400:
      description: 'The request has faults, listed under errors.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem401:
      description: 'The key is missing, unknown, revoked or expired.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem403:
      description: The key's role or scope does not allow it.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem429:
      description: Too many requests or jobs; see Retry-After.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem503:
      description: The database or the server is not available; see Retry-After.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem409:
      description: 'It is in use, has no result yet, or conflicts with what is stored.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem413:
      description: The body is too large.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem422:
      description: 'The request is well formed, but cannot be carried out or is past a limit.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem404:
      description: It does not exist.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem412:
      description: If-Match names another version.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
  securitySchemes:
    key:
      type: http
      description: An API key.
      scheme: bearer
tags:
  - name: Networks
    description: 'Grid models, their import and their power flow.'
  - name: History
    description: 'Measured series, and their quality.'
  - name: Scenarios
    description: Possible courses of a day.
  - name: Dispatches
    description: 'Plans for a day, and the setpoints that keep them.'
  - name: Backtests
    description: 'Past days, replayed.'
  - name: Routines
    description: 'Planning and revising every day, by the clock.'
  - name: Readings
    description: 'What SCADA measures, and the setpoints that it gets.'
  - name: Days
    description: 'What was promised and measured, and the schedule for the upstream operator.'
  - name: Events
    description: 'What has happened, and the webhooks that are told.'
  - name: Keys
    description: 'Who may do what, and who did.'
  - name: Participants
    description: 'Other operators'' servers, and what they may ask of this one.'
  - name: Coordinations
    description: The protocol between an aggregator and a participant.
  - name: Operations
    description: Health and metrics.
