-- Starts an LCD module on an 8-bit bus, with R/W tied low, and writes one word.
library ieee;
use ieee.std_logic_1164.all;

entity greeter is
  generic (CLK_KHZ : positive; E_CLOCKS : positive);
  port (clk           : in  std_logic;
        lcd_e, lcd_rs : out std_logic := '0';
        lcd_db        : out std_logic_vector(7 downto 0) := x"00");
end entity;

architecture rtl of greeter is
  type step is record
    wait_us : positive;  -- before it, long enough for a 190 kHz oscillator
    rs      : std_logic;
    byte    : std_logic_vector(7 downto 0);
  end record;
  type steps is array (natural range <>) of step;
  constant SCRIPT : steps := (
    (40000, '0', x"30"), (4200, '0', x"30"), (110, '0', x"30"), (70, '0', x"38"),
    (70, '0', x"08"), (70, '0', x"01"), (2400, '0', x"06"), (70, '0', x"0C"),
    (70, '1', x"56"), (70, '1', x"48"), (70, '1', x"44"), (70, '1', x"4C"));

  signal index : natural range 0 to SCRIPT'length := 0;
begin
  process (clk)
    variable clocks : natural := 0;
    variable rise   : natural;
  begin
    if rising_edge(clk) and index < SCRIPT'length then
      rise   := SCRIPT(index).wait_us * CLK_KHZ / 1000;
      clocks := clocks + 1;
      lcd_rs <= SCRIPT(index).rs;
      lcd_db <= SCRIPT(index).byte;
      if clocks = rise + 1 then
        lcd_e <= '1';
      elsif clocks = rise + 1 + E_CLOCKS then
        lcd_e  <= '0';
        clocks := 0;
        index  <= index + 1;
      end if;
    end if;
  end process;
end architecture;
