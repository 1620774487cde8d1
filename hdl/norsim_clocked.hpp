// Lets norsim_clocked_core.sv pass over the clocks and changes that ask its chip for no decision.
// src/ffi/clocked has the functions declared here, and says what the fields of a Watch mean.
#ifndef NORSIM_CLOCKED_HPP
#define NORSIM_CLOCKED_HPP

#include "verilated.h"

// Verilator compiles with -Os, and a call would cost more than any of these functions.
#define NORSIM_INLINE inline __attribute__((always_inline))

namespace norsim_clocked {

// One clock of src/bus/lpc/score.rs.
struct Beat {
  QData outputs;
  uint16_t next;
  uint8_t mask;
  uint8_t levels;
  uint8_t others[6];
};

struct Watch {
  uint32_t alert;
  uint32_t bus;
  uint32_t bus_at_edge;
  const QData* ticks;
  QData rose_at;
  QData high;
  QData period;
  const Beat* beats;
  uint32_t at;
  uint32_t shift;
  uint32_t lead;
  uint32_t due;
  QData outputs[16];
};

constexpr uint32_t kClockLow = 0, kClockHigh = 1;
constexpr uint32_t kIdle = 0;
constexpr uint32_t kFrameHigh = 1 << 4;
constexpr QData kReleased = 0;

extern "C" {
void norsim_clocked_levels(Watch* watch, bool clk, bool rst_n);
void norsim_clocked_bus(Watch* watch, uint32_t bus);
QData norsim_clocked_decide(Watch* watch, uint8_t id);
QData norsim_clocked_edge(Watch* watch, uint8_t id);
QData norsim_clocked_reset(Watch* watch, uint8_t id, bool clk);
}

// Where a context keeps its time.
inline QData place_of_time(VerilatedContext* context) {
  struct Reader : VerilatedContext {
    static const void* find(VerilatedContext& of) { return &(of.*&Reader::m_s).m_time; }
  };
  return reinterpret_cast<QData>(Reader::find(*context));
}

// Where a model keeps a net, which tells that net from any other; 0 for a mere expression. Chips
// that several threads may serve share nothing, and so get 0 as well.
template <class Model, class Net>
QData place_of_net(const Model* model, const Net& net) {
  const QData place = reinterpret_cast<QData>(&net);
  const bool is_kept = place - reinterpret_cast<QData>(model) < sizeof *model;
  return is_kept && model->__Vm_modelp->threads() == 1 ? place : 0;
}

NORSIM_INLINE Watch* of(QData handle) { return reinterpret_cast<Watch*>(handle); }

// At any pass of the scheduler.
NORSIM_INLINE void levels(Watch* watch, uint32_t clk, uint32_t rst_n) {
  if (clk >= watch->alert) return;
  if (*watch->ticks - watch->rose_at == watch->high) {
    watch->alert = kClockLow;
  } else {
    norsim_clocked_levels(watch, clk, rst_n);
  }
}

// When LFRAME# or LAD may have changed.
NORSIM_INLINE void bus(Watch* watch, uint32_t bus) {
  if (bus == watch->bus) return;
  if (*watch->ticks == watch->rose_at) {
    watch->bus = bus;
  } else {
    norsim_clocked_bus(watch, bus);
  }
}

// Plays the next beat of the score, unless it asks for a decision.
NORSIM_INLINE bool coast(Watch* watch, uint32_t bus) {
  const Beat& beat = watch->beats[watch->at];
  if ((bus & beat.mask) != beat.levels) return false;
  watch->shift = watch->shift << 4 | (bus & 0xF);
  watch->at = beat.next;
  watch->outputs[watch->lead] = beat.outputs;
  return true;
}

// When CLK rises outside reset. The first chip to come takes the edge for all of its watch.
NORSIM_INLINE QData edge(Watch* watch, uint8_t id) {
  if (watch->alert != kClockHigh) {
    const QData now = *watch->ticks;
    if (now - watch->rose_at != watch->period) return norsim_clocked_edge(watch, id);
    const bool dozes = watch->at == kIdle && watch->bus & kFrameHigh;
    if (!dozes && !coast(watch, watch->bus)) return norsim_clocked_decide(watch, id);
    watch->rose_at = now;
    watch->bus_at_edge = watch->bus;
    watch->alert = kClockHigh;
    if (dozes) return kReleased;
  }
  return watch->outputs[id];
}

// The same under NORSIM_TIMING_OFF, where nothing is watched between edges.
NORSIM_INLINE QData sample(Watch* watch, uint8_t id, uint32_t bus) {
  if (coast(watch, bus)) return watch->outputs[watch->lead];
  watch->bus = bus;
  return norsim_clocked_decide(watch, id);
}

}  // namespace norsim_clocked

#undef NORSIM_INLINE
#endif
