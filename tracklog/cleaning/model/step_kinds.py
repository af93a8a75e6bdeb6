"""What happened in a step. The kinds before `STOPPED` are travel, and add to the length."""

STEP_KINDS = ("recorded", "bridged", "stopped", "unrecorded")
RECORDED, BRIDGED, STOPPED, UNRECORDED = range(4)
