-- slow_talker.v in VHDL-93.
library ieee;
use ieee.std_logic_1164.all;
use ieee.std_logic_unsigned.all;
use ieee.std_logic_arith.all;

entity Slow_Talker is
  generic (POLL : boolean := true; SAMPLE : natural := 1);
  port (clk, rst : in std_logic; text : in std_logic_vector(15 downto 0);
        e, rs : out std_logic; rw : buffer std_logic; db : inout std_logic_vector(7 downto 0));
end Slow_Talker;

architecture rtl of slow_talker is
  signal step : integer range 0 to 8;
  signal count : std_logic_vector(12 downto 0);
  signal pause : natural;
  signal word : std_logic_vector(8 downto 0);
  signal busy : std_logic;
begin
  with step select word <=
    '0' & x"30" when 0 | 1 | 2, '0' & x"38" when 3, '0' & x"01" when 4, '0' & x"0C" when 5,
    '1' & text(15 downto 8) when 6, '1' & text(7 downto 0) when others;
  pause <= 4100 when step = 0 else 0 when POLL and step > 3 else 500;
  db <= word(7 downto 0) when rw = '0' else (others => 'Z');

  process (clk) begin
    if clk'event and clk = '1' then
      if rst = '1' then
        step <= 0; count <= (others => '0'); busy <= '0'; e <= '0'; rs <= '0'; rw <= '0';
      elsif step < 8 then
        count <= count + 1;
        if count = pause then rw <= busy; rs <= word(8) and not busy; end if;
        if count = pause + 1 then e <= '1'; end if;
        if count = pause + 1 + SAMPLE and rw = '1' then
          if db(7) = '0' then busy <= '0'; end if;
        end if;
        if count = pause + 2 then e <= '0'; end if;
        if count = pause + 4 then
          count <= conv_std_logic_vector(0, 13);
          if rw = '0' then
            step <= step + 1;
            if POLL and step >= 3 then busy <= '1'; end if;
          end if;
        end if;
      end if;
    end if;
  end process;
end rtl;
