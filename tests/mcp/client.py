"""Drives an MCP server with the official SDK's client, and prints the conversation.

    client [--legacy] COMMAND [ARGUMENT...] <script

Each line of the script is `TOOL JSON`, `tools` for the list of tools, or `$ COMMAND` for a shell command that must
succeed. With --legacy the session starts with `initialize`, as in protocol versions before 2026.
"""

import asyncio
import json
import os
import subprocess
import sys

import jsonschema
from mcp import Client, MCPError, StdioServerParameters


async def step(client, line):
    if line.startswith("$ "):
        subprocess.run(["bash", "-ec", line[2:]], check=True)
    elif line == "tools":
        for tool in (await client.list_tools()).tools:
            jsonschema.Draft202012Validator.check_schema(tool.input_schema)
            access = "reads" if tool.annotations.read_only_hint else "may write"
            print(f"{tool.name}({', '.join(tool.input_schema['properties'])}) {access}")
    else:
        name, _, arguments = line.partition(" ")
        try:
            result = await client.call_tool(name, json.loads(arguments or "{}"))
            print(("ERROR: " if result.is_error else "") + "".join(block.text for block in result.content))
        except MCPError as error:
            print(f"PROTOCOL ERROR: {error}")


async def main(words):
    mode = "legacy" if words[0] == "--legacy" else "auto"
    command, *arguments = words[1:] if mode == "legacy" else words
    strays = []

    async def on_message(message):
        # The SDK reports here any line of the server's that is not protocol.
        if isinstance(message, Exception):
            strays.append(message)

    server = StdioServerParameters(command=command, args=arguments, env=dict(os.environ))
    async with Client(server, mode=mode, message_handler=on_message) as client:
        for line in filter(None, map(str.strip, sys.stdin)):
            print(f">>> {line}", flush=True)
            await step(client, line)
            print(flush=True)
    if strays:
        sys.exit(f"The server wrote something that is not protocol: {strays}")


asyncio.run(main(sys.argv[1:]))
