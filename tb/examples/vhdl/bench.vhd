-- All that `lcdv check` needs of a bench: a clock, and the LCD's pins in the wave.
library ieee;
use ieee.std_logic_1164.all;

entity bench is
  generic (E_CLOCKS : positive := 2);
end entity;

architecture sim of bench is
  signal clk           : std_logic := '0';
  signal lcd_e, lcd_rs : std_logic;
  signal lcd_db        : std_logic_vector(7 downto 0);
begin
  clk <= not clk after 125 ns;

  design : entity work.greeter
    generic map (CLK_KHZ => 4000, E_CLOCKS => E_CLOCKS)
    port map (clk => clk, lcd_e => lcd_e, lcd_rs => lcd_rs, lcd_db => lcd_db);
end architecture;
