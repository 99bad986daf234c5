"""Drives lcdv_bare's two clocks until its requests are done, and checks nothing on the way."""

import cocotb
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject
from cocotb.triggers import FallingEdge, RisingEdge


@cocotb.test()
async def run_requests(dut: HierarchyObject) -> None:
    dut.rst_i.value = 1
    Clock(dut.clk_i, 20, "ns").start(start_high=False)
    Clock(dut.osc_i, 3704, "ns").start(start_high=False)
    await RisingEdge(dut.clk_i)
    await FallingEdge(dut.clk_i)
    dut.rst_i.value = 0
    while not dut.done_o.value:  # it may glitch as the last request is taken
        await RisingEdge(dut.done_o)
        await FallingEdge(dut.clk_i)
    print(f"{int(dut.sent_o.value)} requests, AC {int(dut.ac_o.value):02x}")
