version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
    - COMMENTS
breaking:
  use:
    - FILE
  ignore:
    # Spoken only between the services of one release.
    - proto/railstitch/v1/coordination.proto
    - proto/railstitch/v1/account.proto
    - proto/railstitch/v1/master.proto
    - proto/railstitch/v1/classic.proto
    - proto/railstitch/v1/roll_call.proto
    - proto/railstitch/v1/replanning.proto
