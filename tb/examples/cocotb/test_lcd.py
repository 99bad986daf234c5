"""Starts the module up, writes a word with busy polling, and reads the glass."""

import cocotb
from cocotb.triggers import Timer

BUSY = 0x80


async def strobe(board, rs, rw, byte=0):
    board.rs.value, board.rw.value, board.db_out.value = rs, rw, byte
    await Timer(60, "ns")
    board.e.value = 1
    await Timer(450, "ns")
    answer = board.db.value.to_unsigned()
    board.e.value = 0
    await Timer(490, "ns")
    return answer


async def put(board, rs, byte):
    await strobe(board, rs, 0, byte)
    while await strobe(board, 0, 1) & BUSY:
        await Timer(10, "us")


def text_of(row):
    return row.value.to_bytes(byteorder="big").lstrip(b"\0").decode()


@cocotb.test(timeout_time=100, timeout_unit="ms")
async def greets(board):
    await Timer(40, "ms")
    for wait_us in 4200, 110, 110:
        await strobe(board, 0, 0, 0x30)
        await Timer(wait_us, "us")
    for command in 0x38, 0x08, 0x01, 0x06, 0x0C:
        await put(board, 0, command)
    for letter in b"cocotb":
        await put(board, 1, letter)

    assert text_of(board.lcd.row1).rstrip() == "cocotb"
    assert board.lcd.status.value == 0, "a rule failed: see the report at the end"
