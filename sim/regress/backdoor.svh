// Serves the steps that go behind the pins of `u_flash`, which is chip CHIP and WordBytes wide.

`include "give_up.svh"

always @(posedge knock) begin
  if (step.chip == CHIP) begin
    case (step.kind)
      FILL:
      for (int i = 0; i < WindowWords * WordBytes; i++) begin
        u_flash.backdoor_write(step.address * WordBytes + i,
                               8'(first_word(step.data, i / WordBytes) >> 8 * (i % WordBytes)));
      end
      EXPECT: u_flash.expect_rule($sformatf("%0s", text));
      INJECT: u_flash.inject($sformatf("%0s", text));
      AUDIT: begin
        u_flash.check_expected();
        if (u_flash.errors() + u_flash.warnings() != 0) give_up("a rule was not foreseen");
      end
      default: ;
    endcase
  end
end
