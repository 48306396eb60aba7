#!/usr/bin/env python3
"""A T-maze simulator that drives the agent in tmaze.json. Arguments are passed on to `missive plan`."""
import json
import random
import subprocess
import sys
from pathlib import Path

here = Path(__file__).resolve().parent
command = [here.parent / "missive", "plan", here / "tmaze.json", *sys.argv[1:]]
random.seed(1)

with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as agent:

    def send(**message):
        print(json.dumps(message), file=agent.stdin, flush=True)
        answer = json.loads(agent.stdout.readline() or sys.exit("the agent has stopped"))
        if "error" in answer:
            sys.exit(2)
        return answer

    for episode in range(5):
        baited = random.choice(["left", "right"])
        route = [send(observations={"place": "centre"})["action"]]
        while route[-1] == "cue" and len(route) < 50:
            route.append(send(observations={"place": "cue", "hint": baited})["action"])
        fed = random.random() < (0.9 if route[-1] == baited else 0.1)
        send(reward=1 if fed else -1, done=True)
        print(f"food on the {baited}: went {', '.join(route)}; got {'food' if fed else 'a shock'}")
    print(agent.communicate()[0], end="")
