# A Clean thread copies an object that a Dirty thread still holds. With no trap, the Dirty thread's stores go to the
# original, and are freed with from-space.
extends: ../races.yaml
sim: {break_rule: forwarded-store}
