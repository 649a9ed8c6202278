// Every collective call starts with an all-gather in which each rank says whether it has failed.
// A failed rank joins exactly one more of these, so whichever one the others reach next, all
// learn of the failure in the same call. It also sends them a message, in case they are waiting
// for it and not heading for a collective call.
#include "parallel/ranks/collective_errors.hpp"

#include <exception>
#include <string>

#include "mewc/types.hpp"
#include "parallel/ranks/wire.hpp"

namespace mewc {
namespace {

constexpr int kAlarmTag = 0;

enum class Health : std::uint8_t { kWell, kAlarmed, kBadInput, kFailed, kStopped };

/// Ends a body because another rank failed. Not a std::exception, so that bodies let it pass.
struct Alarm {};

class Guard final : public Communicator {
 public:
  explicit Guard(Communicator& ranks) : ranks_(ranks) {}

  [[nodiscard]] int rank() const override { return ranks_.rank(); }
  [[nodiscard]] int size() const override { return ranks_.size(); }
  [[nodiscard]] std::string host_name() const override { return ranks_.host_name(); }
  [[nodiscard]] double now() const override { return ranks_.now(); }
  void sleep(double seconds) override { ranks_.sleep(seconds); }

  void send(int destination, int tag, Bytes body) override {
    ranks_.send(destination, tag, std::move(body));
    ++sent_less_received_;
  }

  std::optional<Message> try_receive() override {
    auto message = ranks_.try_receive();
    if (message) --sent_less_received_;
    if (message && message->tag == kAlarmTag) throw Alarm{};
    return message;
  }

  void broadcast(std::span<std::byte> data) override {
    all_gather({});
    ranks_.broadcast(data);
  }

  std::vector<Bytes> all_gather(const Bytes& mine) override {
    std::vector<Bytes> all = exchange(Health::kWell, mine);
    if (failure_) throw Alarm{};
    return all;
  }

  void report(Health health, const std::string& text) {
    if (failure_) return;
    for (int other = 0; other < size() && health != Health::kAlarmed; ++other) {
      if (other != rank()) send(other, kAlarmTag, {});
    }
    exchange(health, pack(text));
  }

  /// Nobody sends any more, so once the counts cancel, every message has been taken.
  void drain() {
    for (std::int64_t in_flight = 1; in_flight != 0;) {
      while (ranks_.try_receive()) --sent_less_received_;
      in_flight = 0;
      for (const std::int64_t count : gather_values(ranks_, sent_less_received_)) {
        in_flight += count;
      }
    }
  }

  [[nodiscard]] std::exception_ptr failure() const { return failure_; }

 private:
  std::vector<Bytes> exchange(Health health, Bytes mine) {
    mine.push_back(static_cast<std::byte>(health));
    std::vector<Bytes> all = ranks_.all_gather(mine);
    for (Bytes& bytes : all) {
      const auto theirs = static_cast<Health>(bytes.back());
      bytes.pop_back();
      if (failure_ || theirs == Health::kWell || theirs == Health::kAlarmed) continue;
      const auto text = unpack<std::string>(bytes);
      failure_ = theirs == Health::kBadInput ? std::make_exception_ptr(InputError(text))
                                             : std::make_exception_ptr(std::runtime_error(text));
      if (theirs == Health::kStopped) failure_ = std::make_exception_ptr(Stopped());
    }
    return all;
  }

  Communicator& ranks_;
  std::int64_t sent_less_received_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

void run_collectively(Communicator& ranks, const std::function<void(Communicator&)>& body) {
  if (ranks.size() == 1) return body(ranks);

  Guard guard(ranks);
  std::exception_ptr own;
  const auto fail = [&](Health health, const std::string& text) {
    own = std::current_exception();
    guard.report(health, text);
  };
  try {
    body(guard);
    guard.all_gather({});
  } catch (const Alarm&) {
    guard.report(Health::kAlarmed, {});
  } catch (const Stopped& error) {
    fail(Health::kStopped, error.what());
  } catch (const InputError& error) {
    fail(Health::kBadInput, error.what());
  } catch (const std::exception& error) {
    fail(Health::kFailed, "rank " + std::to_string(ranks.rank()) + ": " + error.what());
  } catch (...) {
    fail(Health::kFailed, "rank " + std::to_string(ranks.rank()) + " failed");
  }
  guard.drain();
  if (own) std::rethrow_exception(own);
  if (guard.failure()) std::rethrow_exception(guard.failure());
}

}  // namespace mewc
